package sampling;

import java.lang.invoke.CallSite;
import java.util.Arrays;

/** Lets a program wait for the agent to begin or end an off period, however slow the machine is. */
class Periods {
  private final CallSite mode;
  private final Object onPeriod;

  Periods() throws ReflectiveOperationException {
    mode =
        (CallSite) Class.forName("java.lang.JextantProbeMode").getMethod("callSite").invoke(null);
    onPeriod = mode.getTarget();
  }

  /** Tells whether optimized code takes samples at any polymorphic site. */
  boolean isSampling() throws ReflectiveOperationException {
    Object pages = Class.forName("java.lang.JextantSlots").getMethod("fastPaths").invoke(null);
    Class<?> countdown = Class.forName("java.lang.JextantCountdown");
    return Arrays.stream(((Object[][]) pages)[0]).anyMatch(countdown::isInstance);
  }

  boolean isOff() {
    return mode.getTarget() != onPeriod;
  }
}
