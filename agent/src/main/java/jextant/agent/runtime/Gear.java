package jextant.agent.runtime;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;

/**
 * How the probes work at present. One thread at a time may shift it.
 *
 * <p>The gear is the target of a call site, which is never called. The JIT takes it for a constant,
 * so asking costs nothing, and a shift discards all the compiled code that asked.
 */
public final class Gear {
  private static final MethodHandle OFF = handle("off");
  private static final MethodHandle EXACT = handle("exact");
  private static final MethodHandle AWAKE = handle("awake");
  private static final MethodHandle RESTING = handle("resting");
  private static final MutableCallSite COMPILED = new MutableCallSite(OFF);

  /** Changes first, so that no code is compiled for the new gear with the old shortcuts. */
  private static volatile MethodHandle current = OFF;

  private Gear() {}

  public static Object callSite() {
    return COMPILED;
  }

  /** Optimized code has no warm probes. */
  public static void off() {
    shift(OFF);
  }

  /** Every probe counts, and no count is lost. */
  public static void exact() {
    shift(EXACT);
  }

  /** Every probe counts. Polymorphic sites take samples, and threads may lose counts. */
  public static void awake() {
    shift(AWAKE);
  }

  /** As {@link #awake}, but optimized code lacks the probes that were told to rest. */
  public static void resting() {
    shift(RESTING);
  }

  static boolean isExact() {
    return current == EXACT;
  }

  static boolean isResting() {
    return current == RESTING;
  }

  static boolean skips(boolean rests) {
    return current == OFF || rests && current == RESTING;
  }

  private static void shift(MethodHandle gear) {
    if (current != gear) {
      current = gear;
      for (Counter counter : Slots.warmWithGuards()) {
        counter.publish();
      }
      COMPILED.setTarget(gear);
    }
  }

  // Java 8 gives no other lookup to a class in java.lang.
  private static MethodHandle handle(String name) {
    try {
      return MethodHandles.publicLookup()
          .findStatic(Gear.class, name, MethodType.methodType(void.class));
    } catch (ReflectiveOperationException impossible) {
      throw new AssertionError(impossible);
    }
  }
}
