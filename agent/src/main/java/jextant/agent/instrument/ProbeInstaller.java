package jextant.agent.instrument;

import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import jextant.agent.host.Streams;
import jextant.agent.host.Warnings;
import jextant.agent.runtime.Settings;
import jextant.agent.runtime.TransformListener;
import jextant.agent.types.Loader;
import jextant.agent.types.MethodTable;

/** Puts the probes into a JVM, and takes them out again. */
public final class ProbeInstaller implements TransformListener {
  /** The JVM stops the program while it swaps in a batch, and hardly less for a small one. */
  private static final int BATCH = 500;

  /** How the JVM refuses a class whose static initializer threw, and which is of no use since. */
  private static final String FAILED_TO_INITIALIZE = "invalid class";

  private final Transformer transformer;
  private final Instrumentation instrumentation;

  public ProbeInstaller(Transformer transformer, Instrumentation instrumentation) {
    this.transformer = transformer;
    this.instrumentation = instrumentation;
  }

  /** Unless {@code late}, of the classes that are loaded already only the JDK's get probes. */
  public void place(boolean late) throws IOException {
    transformer.prepare();
    Settings.reportTransformsTo(this);
    // The JVM runs the transformers that can retransform last. So a coverage agent sees the
    // unchanged class that its reports need, wherever it is on the command line.
    instrumentation.addTransformer(transformer, true);
    List<Class<?>> hooked = new ArrayList<>();
    List<Class<?>> classes = new ArrayList<>();
    for (Class<?> type : loaded(type -> transformer.wantsToSee(type, late))) {
      if (transformer.isHooked(type.getName().replace('.', '/'))) {
        hooked.add(type);
      } else if (!(transformer.excludes(type)
          ? noteMethodsOf(type)
          : transformer.noteUnchanged(type))) {
        classes.add(type);
      }
    }
    // These go first, to see what the other agents do to the other classes.
    retransform(hooked, "is not profiled");
    retransform(classes, "is not profiled");
  }

  @Override
  public void transformed(Object source, ClassLoader loader, byte[] before, byte[] after) {
    if (source != instrumentation) {
      transformer.compare(loader, before, after);
    }
  }

  /** The JVM starts again from the class file as it was before this agent changed it. */
  public void remove() {
    Settings.reportTransformsTo(null);
    instrumentation.removeTransformer(transformer);
    retransform(loaded(transformer::mayHaveChanged), "keeps idle probes");
  }

  private List<Class<?>> loaded(Predicate<Class<?>> wanted) {
    List<Class<?>> classes = new ArrayList<>();
    for (Class<?> type : instrumentation.getAllLoadedClasses()) {
      if (wanted.test(type)
          && instrumentation.isModifiableClass(type)
          && type.getName().indexOf('/') < 0) {
        classes.add(type);
      }
    }
    return classes;
  }

  /**
   * An excluded class can be a receiver, so its methods must be known. A retransformation would
   * show them too, but costs the class its compiled code even if it changes nothing.
   */
  private static boolean noteMethodsOf(Class<?> type) {
    try {
      InputStream in = type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class");
      if (in == null) {
        return false;
      }
      MethodTable methods = MethodTable.read(new OffsetReader(Streams.read(in)));
      Loader.of(type.getClassLoader()).define(type.getName(), methods);
      return true;
    } catch (IOException | RuntimeException | LinkageError unreadable) {
      return false;
    }
  }

  private void retransform(List<Class<?>> classes, String otherwise) {
    List<Class<?>> sound = new ArrayList<>();
    for (Class<?> type : classes) {
      if (surelyLinks(type)) {
        sound.add(type);
      } else {
        // If the JVM refuses it, it does not link, and none of its code can run.
        tryToRetransform(Collections.singletonList(type));
      }
    }
    for (int i = 0; i < sound.size(); i += BATCH) {
      retransformBatch(sound.subList(i, Math.min(i + BATCH, sound.size())), otherwise);
    }
  }

  /**
   * Frameworks load classes whose optional dependencies are absent, and one would fail its batch
   * after all the work. Asking for fields links a class, as a retransformation does.
   */
  private static boolean surelyLinks(Class<?> type) {
    try {
      return type.getClassLoader() == null || type.getFields() != null;
    } catch (RuntimeException | LinkageError failure) {
      return false;
    }
  }

  /** One class that the JVM refuses fails its whole batch. */
  private void retransformBatch(List<Class<?>> batch, String otherwise) {
    Throwable failure = tryToRetransform(batch);
    if (failure == null) {
      return;
    }
    if (batch.size() > 1) {
      retransformBatch(batch.subList(0, batch.size() / 2), otherwise);
      retransformBatch(batch.subList(batch.size() / 2, batch.size()), otherwise);
    } else if (!String.valueOf(failure.getMessage()).endsWith(FAILED_TO_INITIALIZE)) {
      String name = batch.get(0).getName();
      Warnings.once(otherwise, name + ", like any other that the JVM refuses, " + otherwise);
    }
  }

  /** Returns why the JVM refuses, or null. */
  private Throwable tryToRetransform(List<Class<?>> batch) {
    try {
      instrumentation.retransformClasses(batch.toArray(new Class<?>[0]));
      return null;
    } catch (UnmodifiableClassException | RuntimeException | LinkageError | InternalError failure) {
      return failure;
    }
  }
}
