package jextant.agent.profile;

import java.util.List;

/** A method, the slot that counts its calls, and the probes inside it. */
public final class ProbedMethod {
  private static final Probe[] NONE = {};

  final int slot;
  final String name;
  final String descriptor;
  final long codeHash;
  final Coverage coverage;
  final Probe[] probes;
  final CallOffsets calls;

  public ProbedMethod(
      int slot,
      String name,
      String descriptor,
      long codeHash,
      Coverage coverage,
      List<Probe> probes,
      CallOffsets calls) {
    this.slot = slot;
    this.name = name;
    this.descriptor = descriptor;
    this.codeHash = codeHash;
    this.coverage = coverage;
    this.probes = probes.toArray(NONE);
    this.calls = calls;
  }
}
