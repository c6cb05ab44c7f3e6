package tracer;

import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.Comparator;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Replaces the answers of the JDK that differ from run to run: the time, unseeded random numbers,
 * and the order in which reflection lists methods. It also hides the private members that jextant
 * may add.
 */
public final class Repeatable implements Comparator<Method> {
  static final String DRAW = "java/util/concurrent/ThreadLocalRandom.nextInt(I)I";
  private static final long EPOCH_MILLIS = 1_700_000_000_000L;

  private Repeatable() {}

  static void afterCall(MethodVisitor code, String callee, String descriptor) {
    String filter =
        switch (callee) {
          case "java/lang/System.nanoTime" -> "nanos";
          case "java/lang/System.currentTimeMillis" -> "millis";
          case "java/time/Instant.now" -> "instant";
          case "java/time/ZonedDateTime.now" -> "dateAndTime";
          case "java/lang/Class.getMethods", "java/lang/Class.getDeclaredMethods" -> "methods";
          case "java/lang/Class.getDeclaredFields" -> "fields";
          default -> null;
        };
    if (filter != null) {
      String type = descriptor.substring(descriptor.indexOf(')') + 1);
      call(code, filter, "(" + type + ")" + type);
    }
  }

  static void call(MethodVisitor code, String method, String descriptor) {
    code.visitMethodInsn(Opcodes.INVOKESTATIC, "tracer/Repeatable", method, descriptor, false);
  }

  /** Takes the place of {@link #DRAW}. */
  public static int draw(Object random, int bound) {
    return Math.floorMod(Long.hashCode(Trace.events() * 0x9E3779B97F4A7C15L), bound);
  }

  /** Each event takes a nanosecond. */
  public static long nanos(long real) {
    return Trace.events();
  }

  public static long millis(long real) {
    return EPOCH_MILLIS + Trace.events() / 1_000_000;
  }

  public static Instant instant(Instant real) {
    return Instant.ofEpochMilli(EPOCH_MILLIS).plusNanos(Trace.events());
  }

  public static ZonedDateTime dateAndTime(ZonedDateTime real) {
    return instant(null).atZone(real.getZone());
  }

  public static Method[] methods(Method[] real) {
    Method[] kept = withoutAdded(real);
    Arrays.sort(kept, new Repeatable());
    return kept;
  }

  public static Field[] fields(Field[] real) {
    return withoutAdded(real);
  }

  private static <T extends Member> T[] withoutAdded(T[] members) {
    int count = 0;
    for (T member : members) {
      if (!member.getName().startsWith(Probes.ADDED)) {
        members[count++] = member;
      }
    }
    return Arrays.copyOf(members, count);
  }

  @Override
  public int compare(Method one, Method other) {
    return one.toString().compareTo(other.toString());
  }
}
