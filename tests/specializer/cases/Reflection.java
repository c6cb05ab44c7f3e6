import java.lang.annotation.*;
import java.lang.reflect.*;
import java.util.*;
import java.util.stream.Stream;

/** Only synthetic, unannotated members are added: private ones and static clones, no state. */
public class Reflection {
  @Retention(RetentionPolicy.RUNTIME)
  @interface Mark {}

  sealed interface Measurer permits Host, Pair, Mode {}

  @Mark
  static final class Host implements Measurer {
    @Mark
    public final synchronized <T extends Shape> int cloned(@Mark T shape, String... notes)
        throws IllegalStateException {
      return shape.area() + shape.area() + shape.area(); // region lazy bound
    }
  }

  record Pair(@Mark Shape shape) implements Measurer {
    int guarded() {
      return shape.area(); // guard lazy bound
    }
  }

  enum Mode implements Measurer {
    ONLY;

    int guarded(Shape shape) {
      return shape.area(); // guard lazy bound
    }
  }

  static <T extends AccessibleObject & Member> boolean isVisible(T member) {
    boolean isInstanceField = member instanceof Field && !Modifier.isStatic(member.getModifiers());
    int allowed = Modifier.PRIVATE | (member instanceof Method ? Modifier.STATIC : 0);
    boolean isHidden = member.isSynthetic() && (member.getModifiers() & allowed) != 0;
    return isInstanceField || !isHidden || member.getAnnotations().length > 0;
  }

  static String describe(Method method) {
    return method.toGenericString()
        + Arrays.toString(method.getAnnotations())
        + Arrays.deepToString(method.getParameterAnnotations());
  }

  public static void main(String[] args) {
    Shape[] shapes = Shape.all();
    Case.heat(i -> new Host().cloned(shapes[i % 3]) + new Pair(shapes[i % 3]).guarded());
    Case.heat(i -> Mode.ONLY.guarded(shapes[i % 3]));
    for (Class<?> type : Measurer.class.getPermittedSubclasses()) {
      System.out.println(type.toGenericString() + Arrays.toString(type.getAnnotations()));
      System.out.println(Arrays.toString(type.getRecordComponents()) + type.getNestHost());
      System.out.println(Arrays.toString(type.getEnumConstants()) + type.getDeclaringClass());
      Stream.concat(
              Stream.of(type.getDeclaredFields()).filter(f -> isVisible(f)).map(Field::toString),
              Stream.of(type.getDeclaredMethods()).filter(m -> isVisible(m)).map(m -> describe(m)))
          .sorted()
          .forEach(System.out::println);
    }
  }
}
