package jextant.agent.profile;

import java.util.ArrayList;
import java.util.List;
import jextant.agent.runtime.Slots;
import jextant.agent.types.Kind;
import jextant.agent.types.Loader;
import jextant.agent.types.TypeInfo;

/** One definition of a class. {@code source} and {@code sourceFile} may be null. */
public final class ProbedClass {
  static final long BEFORE_AGENT = 0;
  static final long REDEFINED = -1;

  final String name;
  final Loader loader;
  final List<ProbedMethod> methods;
  long loadedMillis = System.currentTimeMillis();

  private final Kind kind;
  private final long contentHash;
  private final String source;
  private final String sourceFile;
  private final List<ProbedLambda> lambdas = new ArrayList<>(0);

  public ProbedClass(
      String name,
      Kind kind,
      long contentHash,
      String source,
      String sourceFile,
      Loader loader,
      List<ProbedMethod> methods) {
    this.name = name;
    this.kind = kind;
    this.contentHash = contentHash;
    this.source = source == null ? null : source.intern();
    this.sourceFile = sourceFile;
    this.loader = loader;
    this.methods = methods;
    for (ProbedMethod method : methods) {
      for (Probe probe : method.probes) {
        if (probe instanceof ProbedLambda) {
          lambdas.add((ProbedLambda) probe);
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
      tally.classes.put(new ClassRows.OfClass(name, contentHash, source), 0);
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
      long calls = Probe.countIn(method.slot);
      if (calls > 0 || method.coverage == Coverage.NONE) {
        Row row = tally.counts.put(new MethodRows.OfMethod(name, sourceFile, method), calls);
        for (Probe probe : method.probes) {
          probe.addTo(row, loader);
        }
      }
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
