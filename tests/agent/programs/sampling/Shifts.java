package sampling;

import java.lang.invoke.CallSite;

/** Lets a program wait for the agent to begin or end a rest, however slow the machine is. */
class Shifts {
  private final CallSite gear;
  private final Object awake;

  Shifts() throws ReflectiveOperationException {
    gear = (CallSite) Class.forName("java.lang.JextantGear").getMethod("callSite").invoke(null);
    awake = gear.getTarget();
  }

  boolean isResting() {
    return gear.getTarget() != awake;
  }
}
