package jextant.agent.instrument;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import jextant.agent.metadata.ListedMethod;
import jextant.agent.profile.CallOffsets;
import jextant.agent.profile.Coverage;
import jextant.agent.profile.Probe;
import jextant.agent.profile.ProbedLoop;
import jextant.agent.profile.ProbedMethod;
import jextant.agent.profile.ProbedSite;
import jextant.agent.profile.ProbedTypeTest;
import jextant.agent.runtime.Slots;

/** The probes of one method. It begins with all of them, and gives some up to meet a size limit. */
final class MethodPlan {
  /** HotSpot leaves a longer method to the interpreter. */
  private static final int JIT_LIMIT = 8000;

  private static final int CLASS_FILE_LIMIT = 65535;

  /** A probe needs a little stack, and at most a local for each slot of a call's arguments. */
  private static final int FRAME_LIMIT = CLASS_FILE_LIMIT - 255;

  final MethodScan code;
  final int entrySlot = Slots.reserve();
  Map<Loop, ProbedLoop> loops = Collections.emptyMap();

  /** By their offsets. */
  Map<Integer, ProbedTypeTest> types = Collections.emptyMap();

  /** Only class tests get probes. */
  final boolean guardsOnly;

  /** Whether local 0 begins as a constructed {@code this}, and nothing is stored there. */
  final boolean keepsThis;

  ListedProbes listed = ListedProbes.NONE;

  final CallProbes calls;

  private final OriginalMapping mapping;
  private final CallOffsets offsets;
  private final List<Probe> probes = new ArrayList<>();

  /** The calls before this one have their probes. */
  private int cutoff;

  private boolean hasEntryProbe = true;
  private boolean lostListed;

  /**
   * {@code code} is about to run; {@code onDisk} is the same method before any other agent. {@code
   * rewritten} is null unless it is specialized.
   */
  MethodPlan(
      ClassScan owner,
      MethodScan code,
      MethodScan onDisk,
      ListedMethod rewritten,
      boolean guardsOnly,
      boolean allLoops) {
    this.code = code;
    this.guardsOnly = guardsOnly;
    this.mapping = new OriginalMapping(owner, code, onDisk, rewritten);
    this.cutoff = mapping.indexes.length;
    this.offsets = new CallOffsets(cutoff);
    this.calls = new CallProbes(mapping);
    boolean hasThis = !code.isStatic;
    if (mapping.rewritten != null) {
      listed = new ListedProbes(rewritten, code, onDisk, guardsOnly);
      probes.addAll(listed.all);
      hasThis = rewritten.hasThis;
    }
    keepsThis = hasThis && code.keepsFirstLocal && code.name.charAt(0) != '<';
    if (!guardsOnly) {
      calls.plan(probes);
    }
    if (!guardsOnly && !code.loops.isEmpty()) {
      loops = LoopProbes.plan(mapping, calls, allLoops);
      probes.addAll(loops.values());
    }
    if (!guardsOnly && !code.typeTests.isEmpty()) {
      types = TypeTestProbes.plan(owner, code, probes);
    }
    if (Math.max(code.maxStack, code.maxLocals) > FRAME_LIMIT) {
      dropAll();
    }
  }

  boolean hasEntryProbe() {
    return hasEntryProbe;
  }

  /** Returns the probe for the receiver of the method's n-th call, or null. */
  ProbedSite siteAt(int call) {
    return call < cutoff ? calls.sites[call] : null;
  }

  /** Returns the probe for what that call reaches or creates, or null. */
  Probe otherAt(int call) {
    return call < cutoff ? calls.others[call] : null;
  }

  void wroteCall(int call, int offset) {
    offsets.set(call, offset, code.calls.get(call).line, mapping.originalIndex(call));
  }

  int indexOnDisk(int call) {
    return mapping.indexes[call];
  }

  /** Gives up probes if they made the method too long, and tells whether it did. */
  boolean shrink(int probedSize) {
    int limit = code.size <= JIT_LIMIT ? JIT_LIMIT : CLASS_FILE_LIMIT;
    if (probedSize <= limit || !hasEntryProbe) {
      return false;
    }
    if (!types.isEmpty()) {
      types.clear();
      return true;
    }
    if (!loops.isEmpty()) {
      loops.clear();
      return true;
    }
    if (cutoff > 0) {
      cutoff = (int) ((long) cutoff * (limit - code.size) / (probedSize - code.size));
      return true;
    }
    if (listed != ListedProbes.NONE) {
      listed = ListedProbes.NONE;
      lostListed = true;
      return true;
    }
    // Knowing that a method ran is worth more than compiling it.
    hasEntryProbe = probedSize <= CLASS_FILE_LIMIT;
    return !hasEntryProbe;
  }

  void dropAll() {
    cutoff = 0;
    hasEntryProbe = false;
  }

  ProbedMethod finish() {
    boolean complete = listed.isComplete && !lostListed;
    for (int i = cutoff; i < calls.sites.length; i++) {
      complete &= calls.sites[i] == null;
    }
    Coverage coverage =
        !hasEntryProbe ? Coverage.NONE : complete ? Coverage.FULL : Coverage.PARTIAL;
    return new ProbedMethod(
        entrySlot, code.name, code.descriptor, mapping.original, coverage, probes, offsets);
  }
}
