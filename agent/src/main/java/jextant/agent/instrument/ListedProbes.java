package jextant.agent.instrument;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import jextant.agent.listing.ListedMethod;
import jextant.agent.listing.ListedTest;
import jextant.agent.profile.Probe;
import jextant.agent.profile.ProbedEntry;
import jextant.agent.profile.ProbedInlinedCall;
import jextant.agent.profile.ProbedTest;

/** The probes that only specialized code has: on class tests, and where calls have gone. */
final class ListedProbes {
  static final ListedProbes NONE = new ListedProbes();

  final List<Probe> all = new ArrayList<>();

  /** False if another agent has changed the code so that some have no place. */
  boolean isComplete = true;

  // Calls go by their index on disk.
  final Map<Integer, ProbedTest> firstCalls = new HashMap<>();
  final Map<Integer, ProbedTest> lastCalls = new HashMap<>();
  final Map<Integer, ProbedTest> lastCompares = new HashMap<>();

  private final Map<Integer, List<Probe>> marks = new HashMap<>();

  private ListedProbes() {}

  ListedProbes(ListedMethod listed, MethodScan code, MethodScan onDisk, boolean guardsOnly) {
    for (ListedTest test : listed.tests) {
      if (test.lastCall >= 0 || code.compares == onDisk.compares) {
        ProbedTest probe = new ProbedTest(test);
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
