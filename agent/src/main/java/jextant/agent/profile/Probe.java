package jextant.agent.profile;

import jextant.agent.runtime.Counter;
import jextant.agent.runtime.Slots;
import jextant.agent.types.Loader;

/** A place inside a method, and the slot that counts there. */
public abstract class Probe {
  public final int slot = Slots.reserve();

  /** Adds what has been counted to the row of the method, which {@code loader} defined. */
  abstract void addTo(Row method, Loader loader);

  void release() {
    Slots.release(slot);
  }

  static long countIn(int slot) {
    Counter counter = Slots.counter(slot);
    return counter == null ? 0 : counter.count();
  }
}
