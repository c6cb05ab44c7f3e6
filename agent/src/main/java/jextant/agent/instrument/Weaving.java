package jextant.agent.instrument;

import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import jextant.agent.host.Warnings;

/** Puts the probes into a JVM, and takes them out again. */
public final class Weaving {
  /** The JVM stops the program while it swaps in a batch. */
  private static final int BATCH = 100;

  private final Transformer transformer;
  private final Instrumentation instrumentation;

  public Weaving(Transformer transformer, Instrumentation instrumentation) {
    this.transformer = transformer;
    this.instrumentation = instrumentation;
  }

  /** Unless {@code late}, of the classes that are loaded already only the JDK's get probes. */
  public void place(boolean late) throws IOException {
    transformer.prepare();
    // The JVM runs the transformers that can retransform last. So a coverage agent sees the
    // unchanged class that its reports need, wherever it is on the command line.
    instrumentation.addTransformer(transformer, true);
    retransform(type -> transformer.wantsToSee(type, late), "is not profiled");
  }

  /** The JVM starts again from the class file as it was before this agent changed it. */
  public void remove() {
    instrumentation.removeTransformer(transformer);
    retransform(transformer::mayHaveChanged, "keeps idle probes");
  }

  private void retransform(Predicate<Class<?>> wanted, String otherwise) {
    List<Class<?>> classes = new ArrayList<>();
    for (Class<?> type : instrumentation.getAllLoadedClasses()) {
      if (wanted.test(type)
          && instrumentation.isModifiableClass(type)
          && type.getName().indexOf('/') < 0) {
        classes.add(type);
      }
    }
    for (int i = 0; i < classes.size(); i += BATCH) {
      retransform(classes.subList(i, Math.min(i + BATCH, classes.size())), otherwise);
    }
  }

  /** One class that the JVM refuses, such as one that does not link, fails its whole batch. */
  private void retransform(List<Class<?>> batch, String otherwise) {
    try {
      instrumentation.retransformClasses(batch.toArray(new Class<?>[0]));
    } catch (UnmodifiableClassException | RuntimeException | LinkageError | InternalError failure) {
      if (batch.size() == 1) {
        String name = batch.get(0).getName();
        Warnings.once(otherwise, name + ", like any other that the JVM refuses, " + otherwise);
      } else {
        retransform(batch.subList(0, batch.size() / 2), otherwise);
        retransform(batch.subList(batch.size() / 2, batch.size()), otherwise);
      }
    }
  }
}
