package jextant.agent.runtime;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;

/**
 * How the probes work at present. One thread at a time may change it.
 *
 * <p>The mode is the target of a call site, which is never called. The JIT takes it for a constant,
 * so asking costs nothing, and a change discards all the compiled code that asked.
 */
public final class ProbeMode {
  private static final MethodHandle DISABLED = handle("disable");
  private static final MethodHandle EXACT = handle("exact");
  private static final MethodHandle ON_PERIOD = handle("onPeriod");
  private static final MethodHandle OFF_PERIOD = handle("offPeriod");
  private static final MutableCallSite COMPILED = new MutableCallSite(DISABLED);

  /** Changes first, so that no code is compiled for the new mode with the old fast paths. */
  private static volatile MethodHandle current = DISABLED;

  private ProbeMode() {}

  public static Object callSite() {
    return COMPILED;
  }

  /** Optimized code has no warm probes. */
  public static void disable() {
    switchTo(DISABLED);
  }

  /** Every probe counts, and no count is lost. */
  public static void exact() {
    switchTo(EXACT);
  }

  /** Every probe counts. Polymorphic sites take samples, and threads may lose counts. */
  public static void onPeriod() {
    switchTo(ON_PERIOD);
  }

  /** As {@link #onPeriod}, but optimized code lacks the probes that were switched off. */
  public static void offPeriod() {
    switchTo(OFF_PERIOD);
  }

  static boolean isExact() {
    return current == EXACT;
  }

  static boolean isOffPeriod() {
    return current == OFF_PERIOD;
  }

  static boolean skips(boolean isSwitchedOff) {
    return current == DISABLED || isSwitchedOff && current == OFF_PERIOD;
  }

  private static void switchTo(MethodHandle mode) {
    if (current != mode) {
      current = mode;
      for (Counter counter : Slots.warmWithGuards()) {
        counter.publish();
      }
      COMPILED.setTarget(mode);
    }
  }

  // Java 8 gives no other lookup to a class in java.lang.
  private static MethodHandle handle(String name) {
    try {
      return MethodHandles.publicLookup()
          .findStatic(ProbeMode.class, name, MethodType.methodType(void.class));
    } catch (ReflectiveOperationException impossible) {
      throw new AssertionError(impossible);
    }
  }
}
