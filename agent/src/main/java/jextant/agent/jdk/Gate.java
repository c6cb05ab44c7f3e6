package jextant.agent.jdk;

import jextant.agent.runtime.Countdown;
import jextant.agent.runtime.Counter;
import jextant.agent.runtime.ProbeMode;
import jextant.agent.runtime.Probes;
import jextant.agent.runtime.Receiver;
import jextant.agent.runtime.Slots;

/**
 * The two frequent probes. The class is defined as {@code java.lang.invoke.JextantGate}.
 *
 * <p>A probe passes a constant, the number of its slot. The optimizing compiler thus knows the
 * slot's fast path, and keeps only the instructions for that, which may be none. Reading the probe
 * mode's call site makes the JVM discard that code when the mode changes. In the interpreter and in
 * C1's code, and where there is no fast path, a probe is a call that always counts.
 *
 * <p>The methods are flat because C2 stops inlining after it has built so many nodes, and those of
 * code that it then folds away count too.
 */
public final class Gate {
  @Stable private static final Object[][] FAST_PATHS = Slots.fastPaths();
  private static final Object SKIP = Slots.SKIP;
  private static final MutableCallSite MODE = (MutableCallSite) ProbeMode.callSite();

  // How often a test is false, and true. No other tier runs the fast paths, so C2 has no profile of
  // them, and would spill registers for the slow path as if it were the usual one.
  private static final int[] MOSTLY = {1, 1000};
  private static final int[] SELDOM = {1000, 1};

  static {
    // A JDK without these members must fail now, and not in optimized code.
    MODE.target.type();
    MethodHandleImpl.profileBoolean(true, MOSTLY);
  }

  private Gate() {}

  /** Runs first in a method, before a loop, and first in each of its iterations. */
  @ForceInline
  public static void count(int id) {
    Object fastPath = FAST_PATHS[id >>> Slots.PAGE_BITS][id & Slots.PAGE_MASK];
    if (!MethodHandleImpl.isCompileConstant(fastPath)
        || MODE.target == null
        || fastPath != SKIP && !((Counter) fastPath).countIfOwner()) {
      Probes.count(id);
    }
  }

  /**
   * Runs before a virtual or interface call. {@code self} is the caller's {@code this}, or null.
   * Only classes leave this method, so that the JIT can still do without the objects.
   */
  @ForceInline
  public static void call(Object receiver, Object self, int id) {
    Object fastPath = FAST_PATHS[id >>> Slots.PAGE_BITS][id & Slots.PAGE_MASK];
    boolean isKnown = MethodHandleImpl.isCompileConstant(fastPath) && MODE.target != null;
    // A null receiver makes no call.
    if (isKnown && fastPath == SKIP || receiver == null) {
      return;
    }
    if (isKnown) {
      if (fastPath instanceof Countdown) {
        if (!MethodHandleImpl.profileBoolean(((Countdown) fastPath).next() < 0, SELDOM)) {
          return;
        }
      } else if (MethodHandleImpl.profileBoolean(
              ((Receiver) fastPath).is(receiver.getClass()), MOSTLY)
          && ((Receiver) fastPath).countIfOwner()) {
        return;
      }
    }
    Probes.call(receiver.getClass(), self == null ? null : self.getClass(), id);
  }
}
