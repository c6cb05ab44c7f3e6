package jextant.agent.instrument;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import jextant.agent.listing.ListedMethod;
import jextant.agent.listing.Original;
import jextant.agent.profile.CallOffsets;
import jextant.agent.profile.Coverage;
import jextant.agent.profile.Probe;
import jextant.agent.profile.ProbedLambda;
import jextant.agent.profile.ProbedLoop;
import jextant.agent.profile.ProbedMethod;
import jextant.agent.profile.ProbedReach;
import jextant.agent.profile.ProbedSite;
import jextant.agent.profile.ProbedType;
import jextant.agent.profile.Target;
import jextant.agent.profile.Way;
import jextant.agent.runtime.Slots;
import jextant.agent.types.Loader;
import jextant.agent.types.StableNames;
import org.objectweb.asm.Handle;

/** The probes of one method. It begins with all of them, and gives some up to meet a size limit. */
final class MethodPlan {
  /** HotSpot leaves a longer method to the interpreter. */
  private static final int JIT_LIMIT = 8000;

  private static final int CLASS_FILE_LIMIT = 65535;

  /** A probe needs a little stack, and at most a local for each slot of a call's arguments. */
  private static final int FRAME_LIMIT = CLASS_FILE_LIMIT - 255;

  final MethodScan code;
  final int entrySlot = Slots.reserve();
  final Map<Loop, ProbedLoop> loops = new LinkedHashMap<>();

  /** By their offsets. */
  Map<Integer, ProbedType> types = Collections.emptyMap();

  /** Only class tests get probes. */
  final boolean guardsOnly;

  /** Whether local 0 begins as a constructed {@code this}, and nothing is stored there. */
  final boolean keepsThis;

  ListedProbes listed = ListedProbes.NONE;

  private final Original original;
  private final MethodScan described;
  private final ListedMethod rewritten;
  private final int[] indexes;
  private final CallOffsets offsets;
  private final List<Probe> probes = new ArrayList<>();

  // By the call's place in the code that runs. A call of reflection has a probe in both.
  private final ProbedSite[] sites;
  private final Probe[] others;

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
    int[] aligned = code.indexesIn(onDisk);
    this.code = code;
    this.guardsOnly = guardsOnly;
    this.described = aligned == null ? code : onDisk;
    this.rewritten = aligned == null ? null : rewritten;
    this.indexes = aligned == null ? code.indexesIn(code) : aligned;
    this.cutoff = indexes.length;
    this.offsets = new CallOffsets(cutoff);
    this.sites = new ProbedSite[cutoff];
    this.others = new Probe[cutoff];
    boolean hasThis = !code.isStatic;
    if (this.rewritten == null) {
      long hash = described.hash.value();
      original = new Original(owner.name, code.name, code.descriptor, hash, owner.sourceFile);
    } else {
      original = rewritten.original;
      listed = new ListedProbes(rewritten, code, onDisk, guardsOnly);
      probes.addAll(listed.all);
      hasThis = rewritten.hasThis;
    }
    keepsThis = hasThis && code.keepsFirstLocal && code.name.charAt(0) != '<';
    for (int i = 0; i < cutoff && !guardsOnly; i++) {
      if (indexes[i] >= 0) {
        plan(i, code.calls.get(i));
      }
    }
    if (!guardsOnly && !code.loops.isEmpty()) {
      planLoops(allLoops);
    }
    if (!guardsOnly && !code.typeTests.isEmpty()) {
      types = TypeProbes.plan(owner, code, probes);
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
    return call < cutoff ? sites[call] : null;
  }

  /** Returns the probe for what that call reaches or creates, or null. */
  Probe otherAt(int call) {
    return call < cutoff ? others[call] : null;
  }

  void wroteCall(int call, int offset) {
    offsets.set(call, offset, code.calls.get(call).line, originalIndex(call));
  }

  int indexOnDisk(int call) {
    return indexes[call];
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

  /** For a class whose lambdas may have been created before it had probes. */
  void nameLambdasIn(Loader loader) {
    for (int i = 0; i < indexes.length; i++) {
      if (others[i] instanceof ProbedLambda) {
        Target body = target(code.calls.get(i).lambdaBody);
        String byBody = StableNames.ofLambda(original.className, body.className, body.name);
        loader.nameLambda(byBody, ((ProbedLambda) others[i]).name);
      }
    }
  }

  ProbedMethod finish() {
    boolean complete = listed.isComplete && !lostListed;
    for (int i = cutoff; i < sites.length; i++) {
      complete &= sites[i] == null;
    }
    Coverage coverage =
        !hasEntryProbe ? Coverage.NONE : complete ? Coverage.FULL : Coverage.PARTIAL;
    return new ProbedMethod(
        entrySlot, code.name, code.descriptor, original, coverage, probes, offsets);
  }

  private void plan(int i, Call call) {
    ListedMethod.Call was = rewritten == null ? null : rewritten.calls.get(indexes[i]);
    if (rewritten != null && was == null) {
      return;
    }
    int index = was == null ? indexes[i] : was.index;
    int line = was == null ? call.line : was.line;
    if (was != null && was.owner != null) {
      sites[i] = new ProbedSite(index, line, was.owner, was.callee, was.descriptor);
    } else if (call.isVirtual()) {
      sites[i] = new ProbedSite(index, line, call.owner, call.name, call.descriptor);
    }
    Way way = Indirection.of(call, original.name);
    if (call.lambdaBody != null) {
      String name = StableNames.ofLambda(original.className, described.uniqueName, index);
      others[i] = new ProbedLambda(name, index, line, target(call.lambdaBody));
    } else if (way != null && (call.isVirtual() || !Indirection.isByReceiver(way))) {
      others[i] = new ProbedReach(way, index, line);
    }
    for (Probe probe : new Probe[] {sites[i], others[i]}) {
      if (probe != null) {
        probe.home = was == null || was.in == original ? null : was.in;
        probes.add(probe);
      }
    }
  }

  private void planLoops(boolean all) {
    int number = 0;
    for (Loop loop : code.loops.values()) {
      ProbedLoop probed = rewritten == null ? probeOf(loop, number, all) : probeOfCopy(number);
      if (probed != null) {
        loops.put(loop, probed);
      }
      number++;
    }
    probes.addAll(loops.values());
  }

  private ProbedLoop probeOf(Loop loop, int number, boolean all) {
    int first = -1;
    int last = -1;
    boolean dispatches = false;
    for (int i = 0; i < indexes.length; i++) {
      int offset = code.calls.get(i).offset;
      if (indexes[i] >= 0 && loop.start <= offset && offset <= loop.end) {
        first = first < 0 ? indexes[i] : first;
        last = indexes[i];
        dispatches |= sites[i] != null;
      }
    }
    if (!dispatches && !all) {
      return null;
    }
    // The format has no negative index, so a loop without a call gets the range from 1 to 0.
    return new ProbedLoop(number, first < 0 ? 1 : first, Math.max(0, last), loop.line);
  }

  private ProbedLoop probeOfCopy(int number) {
    ListedMethod.Loop was = rewritten.loops.get(number);
    return was == null ? null : new ProbedLoop(was.number, was.firstCall, was.lastCall, was.line);
  }

  /** Returns the index that a call had in the original of this method, or -1. */
  private int originalIndex(int call) {
    if (rewritten == null) {
      return indexes[call];
    }
    if (rewritten.handovers.contains(indexes[call])) {
      return CallOffsets.HANDOVER;
    }
    ListedMethod.Call was = rewritten.calls.get(indexes[call]);
    return was != null && was.in == original ? was.index : -1;
  }

  private static Target target(Handle method) {
    return new Target(method.getOwner().replace('/', '.'), method.getName(), method.getDesc());
  }
}
