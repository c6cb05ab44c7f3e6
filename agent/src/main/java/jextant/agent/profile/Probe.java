package jextant.agent.profile;

import jextant.agent.metadata.Original;
import jextant.agent.runtime.Counter;
import jextant.agent.runtime.Slots;
import jextant.agent.types.Loader;

/** A place inside a method, and the slot that counts there. */
public abstract class Probe {
  public final int slot = Slots.reserve();

  /** The method whose code this was, if that has been inlined into another. */
  public Original home;

  /** {@code method} is the row of the method that holds the probe. */
  void addTo(Tally tally, Row method, Loader loader) {
    Row own = home == null ? null : new MethodRows.OfMethod(home, Coverage.FULL);
    addTo(own == null ? method : tally.counts.put(own, 0), loader);
  }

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
