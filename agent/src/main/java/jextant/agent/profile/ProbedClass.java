package jextant.agent.profile;

import java.util.ArrayList;
import java.util.List;
import jextant.agent.runtime.Slots;
import jextant.agent.types.Kind;
import jextant.agent.types.Loader;
import jextant.agent.types.TypeInfo;

/** One definition of a class. {@code source} may be null. */
public final class ProbedClass {
  static final long BEFORE_AGENT = 0;
  static final long REDEFINED = -1;

  final String name;
  final Loader loader;
  final List<ProbedMethod> methods;
  final List<ProbedGuardChain> tests = new ArrayList<>(0);
  long loadedMillis = System.currentTimeMillis();

  private final Kind kind;
  private final long contentHash;
  private final String source;
  private final List<ProbedLambda> lambdas = new ArrayList<>(0);

  public ProbedClass(
      String name,
      Kind kind,
      long contentHash,
      String source,
      Loader loader,
      List<ProbedMethod> methods) {
    this.name = name;
    this.kind = kind;
    this.contentHash = contentHash;
    this.source = source == null ? null : source.intern();
    this.loader = loader;
    this.methods = methods;
    for (ProbedMethod method : methods) {
      for (Probe probe : method.probes) {
        if (probe instanceof ProbedLambda) {
          lambdas.add((ProbedLambda) probe);
        } else if (probe instanceof ProbedGuardChain) {
          tests.add((ProbedGuardChain) probe);
        }
      }
    }
  }

  /** Must come before {@link #addTo} of any class, since the lambdas may be receivers there. */
  void nameLambdas() {
    for (ProbedLambda lambda : lambdas) {
      TypeInfo type = lambda.type();
      if (type != null) {
        type.rename(lambda.name);
      }
    }
  }

  void addTo(Tally tally) {
    if (kind == Kind.ORDINARY) {
      Row row = new ClassRows.OfClass(name, contentHash, source, loader.isTransformed(name));
      tally.classes.put(row, 0);
    }
    if (loadedMillis != REDEFINED) {
      tally.classes.put(new ClassRows.OfLoad(name, kind, loader.label(), source, loadedMillis), 1);
    }
    for (ProbedLambda lambda : lambdas) {
      TypeInfo type = lambda.type();
      if (type != null) {
        Row load =
            new ClassRows.OfLoad(lambda.name, Kind.LAMBDA, loader.label(), source, type.metMillis);
        tally.classes.put(load, 1);
      }
    }
    for (ProbedMethod method : methods) {
      method.addTo(tally, loader);
    }
  }

  void releaseSlots() {
    for (ProbedMethod method : methods) {
      Slots.release(method.slot);
      for (Probe probe : method.probes) {
        probe.release();
      }
    }
  }
}
