package sampling;

import java.lang.invoke.CallSite;
import java.util.Arrays;

/** Lets a program wait for the agent to begin or end a rest, however slow the machine is. */
class Shifts {
  private final CallSite gear;
  private final Object awake;

  Shifts() throws ReflectiveOperationException {
    gear = (CallSite) Class.forName("java.lang.JextantGear").getMethod("callSite").invoke(null);
    awake = gear.getTarget();
  }

  /** Tells whether optimized code takes samples at any polymorphic site. */
  boolean isSampling() throws ReflectiveOperationException {
    Object pages = Class.forName("java.lang.JextantSlots").getMethod("shortcuts").invoke(null);
    Class<?> countdown = Class.forName("java.lang.JextantCountdown");
    return Arrays.stream(((Object[][]) pages)[0]).anyMatch(countdown::isInstance);
  }

  boolean isResting() {
    return gear.getTarget() != awake;
  }
}
