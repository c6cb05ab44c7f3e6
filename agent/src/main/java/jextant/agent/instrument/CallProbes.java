package jextant.agent.instrument;

import java.util.List;
import jextant.agent.metadata.ListedMethod;
import jextant.agent.metadata.Original;
import jextant.agent.profile.Probe;
import jextant.agent.profile.ProbedLambda;
import jextant.agent.profile.ProbedReach;
import jextant.agent.profile.ProbedSite;
import jextant.agent.profile.ReachKind;
import jextant.agent.profile.Target;
import jextant.agent.types.Loader;
import jextant.agent.types.StableNames;
import org.objectweb.asm.Handle;

/** The probes at the calls of one method, by each call's position in the code that runs. */
final class CallProbes {
  /** For the receiver of a virtual call. */
  final ProbedSite[] sites;

  /** For the lambda that a call creates, or what it reaches. A reflective call has both probes. */
  final Probe[] others;

  private final OriginalMapping mapping;

  CallProbes(OriginalMapping mapping) {
    this.mapping = mapping;
    this.sites = new ProbedSite[mapping.indexes.length];
    this.others = new Probe[mapping.indexes.length];
  }

  /** Chooses the probes of every call that the original has, and adds them to {@code all}. */
  void plan(List<Probe> all) {
    for (int i = 0; i < sites.length; i++) {
      if (mapping.indexes[i] >= 0) {
        plan(i, mapping.code.calls.get(i), all);
      }
    }
  }

  /** Names the lambdas that may have been created before the class had probes. */
  void nameLambdasIn(Loader loader) {
    for (int i = 0; i < others.length; i++) {
      if (others[i] instanceof ProbedLambda) {
        Target body = target(mapping.code.calls.get(i).lambdaBody);
        String byBody = StableNames.ofLambda(mapping.original.className, body.className, body.name);
        loader.nameLambda(byBody, ((ProbedLambda) others[i]).name);
      }
    }
  }

  private void plan(int i, Call call, List<Probe> all) {
    ListedMethod rewritten = mapping.rewritten;
    Original original = mapping.original;
    ListedMethod.Call was = rewritten == null ? null : rewritten.calls.get(mapping.indexes[i]);
    if (rewritten != null && was == null) {
      return;
    }
    int index = was == null ? mapping.indexes[i] : was.index;
    int line = was == null ? call.line : was.line;
    if (was != null && was.owner != null) {
      sites[i] = new ProbedSite(index, line, was.owner, was.callee, was.descriptor);
    } else if (call.isVirtual()) {
      sites[i] = new ProbedSite(index, line, call.owner, call.name, call.descriptor);
    }
    ReachKind way = Indirection.of(call, original.name);
    if (call.lambdaBody != null) {
      String name = StableNames.ofLambda(original.className, mapping.described.uniqueName, index);
      others[i] = new ProbedLambda(name, index, line, target(call.lambdaBody));
    } else if (way != null && (call.isVirtual() || !Indirection.isByReceiver(way))) {
      others[i] = new ProbedReach(way, index, line);
    }
    for (Probe probe : new Probe[] {sites[i], others[i]}) {
      if (probe != null) {
        probe.home = was == null || was.in == original ? null : was.in;
        all.add(probe);
      }
    }
  }

  private static Target target(Handle method) {
    return new Target(method.getOwner().replace('/', '.'), method.getName(), method.getDesc());
  }
}
