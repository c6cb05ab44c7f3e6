package jextant.agent.instrument;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import jextant.agent.metadata.GuardChain;
import jextant.agent.metadata.ListedMethod;
import jextant.agent.profile.Probe;
import jextant.agent.profile.ProbedEntry;
import jextant.agent.profile.ProbedGuardChain;
import jextant.agent.profile.ProbedInlinedCall;

/** The probes that only specialized code has: on its guards, and on its inlined or bound calls. */
final class ListedProbes {
  static final ListedProbes NONE = new ListedProbes();

  final List<Probe> all = new ArrayList<>();

  /** False if another agent has changed the code so that some probes cannot be placed. */
  boolean isComplete = true;

  // Calls go by their index on disk.
  final Map<Integer, ProbedGuardChain> firstCalls = new HashMap<>();
  final Map<Integer, ProbedGuardChain> lastCalls = new HashMap<>();
  final Map<Integer, ProbedGuardChain> lastCompares = new HashMap<>();

  private final Map<Integer, List<Probe>> marks = new HashMap<>();

  private ListedProbes() {}

  ListedProbes(ListedMethod listed, MethodScan code, MethodScan onDisk, boolean guardsOnly) {
    for (GuardChain test : listed.tests) {
      if (test.lastCall >= 0 || code.compares == onDisk.compares) {
        ProbedGuardChain probe = new ProbedGuardChain(test);
        all.add(probe);
        firstCalls.put(test.firstCall, probe);
        lastCalls.put(test.lastCall, probe);
        lastCompares.put(test.lastCompare, probe);
      }
    }
    if (guardsOnly) {
      return;
    }
    if (code.hash.value() != onDisk.hash.value()) {
      isComplete = listed.entries.isEmpty();
      return;
    }
    for (ListedMethod.Entry entry : listed.entries) {
      mark(entry.instruction, new ProbedEntry(entry.of));
    }
    for (ListedMethod.Inlined call : listed.inlined) {
      mark(call.instruction, new ProbedInlinedCall(call));
    }
  }

  boolean hasMarks() {
    return !marks.isEmpty();
  }

  /** Returns the probes that count how often the method's n-th instruction runs. */
  List<Probe> marksAt(int instruction) {
    return marks.getOrDefault(instruction, Collections.emptyList());
  }

  private void mark(int instruction, Probe probe) {
    all.add(probe);
    marks.putIfAbsent(instruction, new ArrayList<>());
    marks.get(instruction).add(probe);
  }
}
