package jextant.agent.instrument;

import jextant.agent.metadata.ListedMethod;
import jextant.agent.metadata.Original;
import jextant.agent.profile.CallOffsets;

/**
 * Maps the code that is about to run to the original method, in whose terms a profile counts.
 * Another agent may have changed the code on disk, and the specializer may have written that.
 */
final class OriginalMapping {
  /** The code that is about to run. */
  final MethodScan code;

  /** The code that the profile describes: that on disk, unless an agent has removed its calls. */
  final MethodScan described;

  /** Null unless the described code is specialized. */
  final ListedMethod rewritten;

  final Original original;

  /** For each call that runs, its index in the described code, or -1 if an agent added it. */
  final int[] indexes;

  /** {@code onDisk} is the method before any other agent. {@code listed} may be null. */
  OriginalMapping(ClassScan owner, MethodScan code, MethodScan onDisk, ListedMethod listed) {
    int[] aligned = code.indexesIn(onDisk);
    this.code = code;
    this.described = aligned == null ? code : onDisk;
    this.rewritten = aligned == null ? null : listed;
    this.indexes = aligned == null ? code.indexesIn(code) : aligned;
    if (rewritten == null) {
      long hash = described.hash.value();
      original = new Original(owner.name, code.name, code.descriptor, hash, owner.sourceFile);
    } else {
      original = rewritten.original;
    }
  }

  /** Returns the index that a call had in the original of this method, or -1. */
  int originalIndex(int call) {
    if (rewritten == null) {
      return indexes[call];
    }
    if (rewritten.handovers.contains(indexes[call])) {
      return CallOffsets.HANDOVER;
    }
    ListedMethod.Call was = rewritten.calls.get(indexes[call]);
    return was != null && was.in == original ? was.index : -1;
  }
}
