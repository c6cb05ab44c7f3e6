package harness;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.security.CodeSigner;
import java.security.CodeSource;
import java.security.ProtectionDomain;
import java.util.*;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Defines some of one program's classes from the class path, before it asks its parent. */
public final class Loader extends ClassLoader {
  private record Source(ZipFile jar, ZipEntry entry, ProtectionDomain domain) {}

  private static final Map<String, Map<String, Source>> PROGRAMS = new HashMap<>();

  private final Map<String, Source> own;

  private Loader(ClassLoader parent, Map<String, Source> own) {
    super(parent);
    this.own = own;
  }

  static void readClassPath() throws IOException {
    for (String path : System.getProperty("java.class.path").split(File.pathSeparator)) {
      ZipFile jar = new ZipFile(path);
      CodeSource code = new CodeSource(new File(path).toURI().toURL(), (CodeSigner[]) null);
      ProtectionDomain domain = new ProtectionDomain(code, null);
      for (ZipEntry entry : Collections.list(jar.entries())) {
        String name = entry.getName().replace('/', '.');
        if (name.endsWith(".class")) {
          String program = name.substring(0, name.indexOf('.'));
          PROGRAMS.putIfAbsent(program, new TreeMap<>());
          String type = name.substring(0, name.lastIndexOf('.'));
          PROGRAMS.get(program).put(type, new Source(jar, entry, domain));
        }
      }
    }
  }

  static Loader of(String program) {
    return new Loader(Loader.class.getClassLoader(), PROGRAMS.get(program));
  }

  /**
   * A child that defines the classes with these simple names again, and those nested in them. In
   * the wider modes it leaves out any that could not load there, such as one whose parent is
   * sealed: verifying inlined code may load a class of its own jar early, which is a documented
   * difference.
   */
  public Loader child(List<String> names) {
    Map<String, Source> again = new TreeMap<>();
    for (String name : own.keySet()) {
      if (names.contains(name.substring(name.lastIndexOf('.') + 1).split("\\$")[0])) {
        again.put(name, own.get(name));
      }
    }
    if (!Added.IS_WIDER_MODE) {
      return new Loader(this, again);
    }
    Map<String, Source> loadable = new TreeMap<>();
    for (Class<?> type : new Loader(this, again).loadAll()) {
      loadable.put(type.getName(), own.get(type.getName()));
    }
    return new Loader(this, loadable);
  }

  /** Loads all of its classes that can be, and initializes none. */
  public List<Class<?>> loadAll() {
    List<Class<?>> loaded = new ArrayList<>();
    for (String name : own.keySet()) {
      try {
        loaded.add(loadClass(name));
      } catch (ClassNotFoundException | LinkageError failure) {
        lib.Log.note(failure.getClass().getName().hashCode());
      }
    }
    return loaded;
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    Source source = own.get(name);
    if (source == null) {
      return super.loadClass(name, resolve);
    }
    Class<?> loaded = findLoadedClass(name);
    if (loaded != null) {
      return loaded;
    }
    try (var in = source.jar.getInputStream(source.entry)) {
      byte[] bytes = in.readNBytes((int) source.entry.getSize());
      return defineClass(name, bytes, 0, bytes.length, source.domain);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
