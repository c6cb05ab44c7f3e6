package jextant.agent.profile;

import java.util.List;
import jextant.agent.metadata.Original;
import jextant.agent.types.Loader;

/** A method, the slot that counts its calls, and the probes inside it. */
public final class ProbedMethod {
  private static final Probe[] NONE = {};

  final int slot;

  /** Of the code that runs, which may be a clone of the original. */
  final String name;

  final String descriptor;

  final Original original;
  final Coverage coverage;
  final Probe[] probes;
  final CallOffsets calls;

  public ProbedMethod(
      int slot,
      String name,
      String descriptor,
      Original original,
      Coverage coverage,
      List<Probe> probes,
      CallOffsets calls) {
    this.slot = slot;
    this.name = name;
    this.descriptor = descriptor;
    this.original = original;
    this.coverage = coverage;
    this.probes = probes.toArray(NONE);
    this.calls = calls;
  }

  void addTo(Tally tally, Loader loader) {
    long runs = Probe.countIn(slot);
    Row row = null;
    if (runs > 0 || coverage == Coverage.NONE) {
      // The call of a clone is counted by its caller, unless that is the original.
      boolean isClone = !name.equals(original.name) || !descriptor.equals(original.descriptor);
      row = tally.counts.put(new MethodRows.OfMethod(original, coverage), isClone ? 0 : runs);
    }
    for (Probe probe : probes) {
      if (row != null || probe instanceof ProbedGuardChain) {
        probe.addTo(tally, row, loader);
      }
    }
  }
}
