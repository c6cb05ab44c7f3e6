package jextant.agent.jdk;

import jextant.agent.runtime.Probes;

/** Takes the place of {@link Gate} on Java 8, where code cannot tell that it is optimized. */
public final class PlainGate {
  private PlainGate() {}

  @ForceInline
  public static void count(int id) {
    Probes.count(id);
  }

  @ForceInline
  public static void call(Object receiver, Object self, int id) {
    if (receiver != null) {
      Probes.call(receiver.getClass(), self == null ? null : self.getClass(), id);
    }
  }
}
