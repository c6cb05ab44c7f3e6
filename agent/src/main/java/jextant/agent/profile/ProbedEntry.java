package jextant.agent.profile;

import jextant.agent.metadata.Original;
import jextant.agent.types.Loader;

/** Counts calls of a method that now go to a clone of it, or run its inlined code. */
public final class ProbedEntry extends Probe {
  public ProbedEntry(Original method) {
    home = method;
  }

  @Override
  void addTo(Row method, Loader loader) {
    method.count += countIn(slot);
  }
}
