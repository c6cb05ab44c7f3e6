package jextant.bridge;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReader;
import java.lang.module.ModuleReference;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntFunction;

/** The class files of the JDK that this JVM runs on. Names are internal ones. */
final class JdkClasses {
  private static final String SUFFIX = ".class";
  private static final Map<String, ModuleReference> MODULES = new HashMap<>();

  static {
    for (ModuleReference module : ModuleFinder.ofSystem().findAll()) {
      module.descriptor().packages().forEach(name -> MODULES.put(name.replace('.', '/'), module));
    }
  }

  private JdkClasses() {}

  static Set<String> packages() {
    return MODULES.keySet();
  }

  /** Gives {@code work} the names of all classes and module descriptors, and a way to read each. */
  static <T> T readAll(BiFunction<List<String>, IntFunction<byte[]>, T> work) throws IOException {
    List<String> names = new ArrayList<>();
    List<ModuleReader> readers = new ArrayList<>();
    List<ModuleReference> modules = new ArrayList<>(ModuleFinder.ofSystem().findAll());
    modules.sort(Comparator.comparing(module -> module.descriptor().name()));
    for (ModuleReference module : modules) {
      // The readers of system modules share the JVM's own image, and hold nothing to be closed.
      ModuleReader reader = module.open();
      for (String file : reader.list().filter(name -> name.endsWith(SUFFIX)).sorted().toList()) {
        names.add(file.substring(0, file.length() - SUFFIX.length()));
        readers.add(reader);
      }
    }
    return work.apply(names, i -> read(readers.get(i), names.get(i)));
  }

  private static byte[] read(ModuleReader reader, String name) {
    try (InputStream stream = reader.open(name + SUFFIX).orElse(InputStream.nullInputStream())) {
      return stream.readAllBytes();
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
  }

  static byte[] read(String name) throws IOException {
    ModuleReference module = MODULES.get(name.substring(0, Math.max(name.lastIndexOf('/'), 0)));
    if (module == null) {
      return new byte[0];
    }
    try (ModuleReader reader = module.open()) {
      return read(reader, name);
    }
  }
}
