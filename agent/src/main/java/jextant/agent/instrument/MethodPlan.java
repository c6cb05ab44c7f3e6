package jextant.agent.instrument;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import jextant.agent.profile.CallOffsets;
import jextant.agent.profile.Coverage;
import jextant.agent.profile.Probe;
import jextant.agent.profile.ProbedLambda;
import jextant.agent.profile.ProbedLoop;
import jextant.agent.profile.ProbedMethod;
import jextant.agent.profile.ProbedReach;
import jextant.agent.profile.ProbedSite;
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

  private final String className;
  private final MethodScan original;
  private final int[] indexes;
  private final CallOffsets offsets;
  private final List<Probe> probes = new ArrayList<>();

  // By the call's place in the code that runs. A call of reflection has a probe in both.
  private final ProbedSite[] sites;
  private final Probe[] others;

  /** The calls before this one have their probes. */
  private int cutoff;

  private boolean hasEntryProbe = true;

  /**
   * {@code code} is about to run; {@code onDisk} is the same method before any other agent. If
   * {@code only} is not null, just the virtual calls with those indexes get probes.
   */
  MethodPlan(String className, MethodScan code, MethodScan onDisk, Set<Integer> only) {
    int[] aligned = code.indexesIn(onDisk);
    this.className = className;
    this.code = code;
    this.original = aligned == null ? code : onDisk;
    this.indexes = aligned == null ? code.indexesIn(code) : aligned;
    this.cutoff = indexes.length;
    this.offsets = new CallOffsets(cutoff);
    this.sites = new ProbedSite[cutoff];
    this.others = new Probe[cutoff];
    for (int i = 0; i < cutoff; i++) {
      if (indexes[i] >= 0 && (only == null || only.contains(indexes[i]))) {
        plan(i, code.calls.get(i));
      }
    }
    if (only == null && !code.loops.isEmpty()) {
      planLoops();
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
    offsets.set(call, offset, code.calls.get(call).line, indexes[call]);
  }

  /** Gives up probes if they made the method too long, and tells whether it did. */
  boolean shrink(int probedSize) {
    int limit = code.size <= JIT_LIMIT ? JIT_LIMIT : CLASS_FILE_LIMIT;
    if (probedSize <= limit || !hasEntryProbe) {
      return false;
    }
    if (!loops.isEmpty()) {
      loops.clear();
      return true;
    }
    if (cutoff > 0) {
      cutoff = (int) ((long) cutoff * (limit - code.size) / (probedSize - code.size));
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
        loader.nameLambda(StableNames.ofLambda(className, body.className, body.name), lambdaAt(i));
      }
    }
  }

  ProbedMethod finish() {
    boolean complete = true;
    for (int i = cutoff; i < sites.length; i++) {
      complete &= sites[i] == null;
    }
    Coverage coverage =
        !hasEntryProbe ? Coverage.NONE : complete ? Coverage.FULL : Coverage.PARTIAL;
    return new ProbedMethod(
        entrySlot, code.name, code.descriptor, original.hash.value(), coverage, probes, offsets);
  }

  private void plan(int i, Call call) {
    int index = indexes[i];
    if (call.isVirtual()) {
      sites[i] = new ProbedSite(index, call.line, call.owner, call.name, call.descriptor);
      probes.add(sites[i]);
    }
    Way way = Indirection.of(call, code.name);
    if (call.lambdaBody != null) {
      others[i] = new ProbedLambda(lambdaAt(i), index, call.line, target(call.lambdaBody));
    } else if (way != null && (call.isVirtual() || !Indirection.isByReceiver(way))) {
      others[i] = new ProbedReach(way, index, call.line);
    }
    if (others[i] != null) {
      probes.add(others[i]);
    }
  }

  private void planLoops() {
    int number = 0;
    for (Loop loop : code.loops.values()) {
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
      if (dispatches) {
        loops.put(loop, new ProbedLoop(number, first, last, loop.line));
      }
      number++;
    }
    probes.addAll(loops.values());
  }

  private String lambdaAt(int call) {
    return StableNames.ofLambda(className, original.uniqueName, indexes[call]);
  }

  private static Target target(Handle method) {
    return new Target(method.getOwner().replace('/', '.'), method.getName(), method.getDesc());
  }
}
