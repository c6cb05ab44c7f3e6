package jextant.agent.profile;

import jextant.agent.runtime.Slots;
import jextant.agent.types.Loader;

/** A loop. Its own slot counts entries. */
public final class ProbedLoop extends Probe {
  public final int iterationSlot;
  final int number;
  final int firstCall;
  final int lastCall;
  final int line;

  public ProbedLoop(int number, int firstCall, int lastCall, int line) {
    this.iterationSlot = Slots.reserve();
    this.number = number;
    this.firstCall = firstCall;
    this.lastCall = lastCall;
    this.line = line;
  }

  @Override
  void addTo(Row method, Loader loader) {
    long iterations = countIn(iterationSlot);
    if (iterations > 0) {
      method
          .put(new MethodRows.OfLoop(this), countIn(slot))
          .put(new MethodRows.OfIterations(), iterations);
    }
  }

  @Override
  void release() {
    super.release();
    Slots.release(iterationSlot);
  }
}
