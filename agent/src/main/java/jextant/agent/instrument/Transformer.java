package jextant.agent.instrument;

import java.io.IOException;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import jextant.agent.host.JavaBase;
import jextant.agent.host.Warnings;
import jextant.agent.identity.Hash64;
import jextant.agent.metadata.ListedClass;
import jextant.agent.profile.Mode;
import jextant.agent.profile.ProbedClass;
import jextant.agent.profile.ProbedMethod;
import jextant.agent.profile.Registry;
import jextant.agent.runtime.Reentry;
import jextant.agent.types.Kind;
import jextant.agent.types.Loader;
import jextant.agent.types.MethodTable;
import jextant.agent.types.StableNames;

/** Sees each class as it is defined. A class that cannot be given probes loads as it is. */
public final class Transformer implements ClassFileTransformer {
  private static final ClassLoader AGENT_LOADER = Transformer.class.getClassLoader();

  private static final String ENTRY_POINT = "jextant.agent.Agent";

  private final ClassFilter filter;
  private final Registry registry;
  private final Origins origins = new Origins();
  private final GuardLists listings;
  private final Mode mode;
  private final boolean allLoops;

  public Transformer(ClassFilter filter, Registry registry, Mode mode, boolean allLoops) {
    this.filter = filter;
    this.registry = registry;
    this.listings = new GuardLists(registry.drift);
    this.mode = mode;
    this.allLoops = allLoops;
  }

  @Override
  public byte[] transform(
      ClassLoader classLoader,
      String name,
      Class<?> redefined,
      ProtectionDomain domain,
      byte[] classFile) {
    boolean isHooked = classLoader == null && isHooked(name);
    if (classLoader == AGENT_LOADER || classLoader == null && !isHooked && !filter.mayAcceptJdk()) {
      return null;
    }
    boolean outermost = Reentry.enter();
    try {
      if (isHooked) {
        return name.equals(TransformHook.CLASS)
            ? new TransformHook().apply(classFile)
            : new ServiceHook(registry.services.slot).apply(classFile);
      }
      Loader loader = Loader.of(classLoader);
      if (loader.isJdk() && (name == null || !filter.accepts(name, true))) {
        return null;
      }
      return define(loader, origins.of(domain, loader), classFile, redefined != null);
    } catch (RuntimeException | LinkageError | VirtualMachineError failure) {
      String subject = name == null ? "a class" : name.replace('/', '.');
      Warnings.once(
          "class " + failure.getClass().getName(),
          subject + " and any others like it are not profiled: " + failure);
      return null;
    } finally {
      Reentry.leave(outermost);
    }
  }

  /**
   * Takes note if another agent, which got {@code before}, has changed a class that is profiled.
   */
  void compare(ClassLoader classLoader, byte[] before, byte[] after) {
    if (classLoader == AGENT_LOADER || classLoader == null && !filter.mayAcceptJdk()) {
      return;
    }
    boolean outermost = Reentry.enter();
    try {
      if (!Arrays.equals(before, after)) {
        Loader loader = Loader.of(classLoader);
        OffsetReader reader = new OffsetReader(before);
        String name = reader.getClassName().replace('/', '.');
        if (filter.accepts(reader.getClassName(), loader.isJdk())
            && !loader.isTransformed(name)
            && !new ClassScan(reader).isSameAs(new ClassScan(new OffsetReader(after)))) {
          loader.noteTransformed(name);
        }
      }
    } finally {
      Reentry.leave(outermost);
    }
  }

  /**
   * Loads what a transformation uses. Were the JVM to load one of those classes first, the
   * transformer would need it while it was being defined: a {@code ClassCircularityError}.
   */
  void prepare() throws IOException {
    Class<?> sample = ProbeInstaller.class;
    byte[] classFile = JavaBase.ownClassFile(sample.getName());
    Origin origin = origins.of(sample.getProtectionDomain(), Loader.of(AGENT_LOADER));
    origin.original(new OffsetReader(classFile).getClassName(), new byte[0]);
    isDefinedByProgram();
    isHooked(null);
    ClassScan scan = new ClassScan(new OffsetReader(classFile));
    scan.isSameAs(scan);
    Registry scratch = new Registry();
    new Transformer(new ClassFilter("*", "?"), scratch, mode, allLoops)
        .define(Loader.of(AGENT_LOADER), origin, classFile, false);
    scratch.releaseSlots();
    if (filter.mayAcceptJdk()) {
      Reentry.watch();
    }
  }

  /** Tells whether to retransform a class that was loaded before the agent started. */
  boolean wantsToSee(Class<?> type, boolean late) {
    ClassLoader classLoader = type.getClassLoader();
    String name = type.getName();
    if (type.isArray() || classLoader == AGENT_LOADER || name.startsWith(ENTRY_POINT)) {
      return false;
    }
    Loader loader = Loader.of(classLoader);
    if (loader.isJdk()) {
      String internal = name.replace('.', '/');
      return isHooked(internal) || filter.accepts(internal, true) && !registry.has(loader, name);
    }
    return late && !name.startsWith("jdk.internal.reflect.") && !registry.has(loader, name);
  }

  boolean excludes(Class<?> type) {
    return !Loader.of(type.getClassLoader()).isJdk()
        && !filter.accepts(type.getName().replace('.', '/'), false);
  }

  /**
   * In guards mode, takes note of a loaded class that will get no probes, and tells whether it did.
   * A retransformation would cost the class its compiled code.
   */
  boolean noteUnchanged(Class<?> type) {
    Loader loader = Loader.of(type.getClassLoader());
    if (mode != Mode.GUARDS || loader.isJdk()) {
      return false;
    }
    byte[] none = {};
    Origin origin = origins.of(type.getProtectionDomain(), loader);
    byte[] classFile = origin.original(type.getName().replace('.', '/'), none);
    if (classFile == none || listings.find(type.getName(), classFile, origin, loader) != null) {
      return false;
    }
    transform(type.getClassLoader(), null, type, type.getProtectionDomain(), classFile);
    return true;
  }

  boolean mayHaveChanged(Class<?> type) {
    return registry.hasProbes(Loader.of(type.getClassLoader()), type.getName())
        || isHooked(type.getName().replace('.', '/'));
  }

  /** Tells whether this is one of the JDK's classes that get a special probe in any case. */
  boolean isHooked(String name) {
    return TransformHook.CLASS.equals(name)
        || ServiceHook.CLASS.equals(name) && mode != Mode.GUARDS;
  }

  private byte[] define(Loader loader, Origin origin, byte[] classFile, boolean wasLoaded) {
    OffsetReader reader = new OffsetReader(classFile);
    String name = reader.getClassName();
    // Proxies and the accessors behind reflection have names that differ from run to run.
    if (name.startsWith("jdk/internal/reflect/") || name.startsWith("sun/reflect/")) {
      return null;
    }
    if ("java/lang/reflect/Proxy".equals(reader.getSuperName())) {
      String stable = StableNames.ofProxy(reader.getInterfaces()).replace('/', '.');
      List<ProbedMethod> none = Collections.emptyList();
      registry.add(new ProbedClass(stable, Kind.PROXY, 0, null, loader, none), wasLoaded);
      return null;
    }
    String parent = reader.getSuperName();
    if (parent != null && !parent.equals("java/lang/Object")) {
      registry.addParent(parent.replace('/', '.'));
    }
    // Excluded classes can be receivers too.
    loader.define(name.replace('/', '.'), MethodTable.read(reader));
    boolean inJdk = loader.isJdk() || origin.isJdkModule();
    return filter.accepts(name, inJdk) ? probe(reader, classFile, loader, origin, wasLoaded) : null;
  }

  private byte[] probe(
      OffsetReader reader, byte[] classFile, Loader loader, Origin origin, boolean wasLoaded) {
    String name = reader.getClassName().replace('/', '.');
    byte[] original = origin.original(reader.getClassName(), classFile);
    ClassScan loaded = null;
    ClassScan onDisk = null;
    if (original != classFile && !wasLoaded && isDefinedByProgram()) {
      original = classFile;
      loader.noteTransformed(name);
    } else if (original != classFile) {
      loaded = new ClassScan(reader);
      onDisk = new ClassScan(new OffsetReader(original));
      if (!loaded.isSameAs(onDisk)) {
        loader.noteTransformed(name);
      }
    }
    byte[] probed = null;
    List<ProbedMethod> methods = Collections.emptyList();
    ListedClass listed = listings.find(name, original, origin, loader);
    boolean guardsOnly = mode == Mode.GUARDS;
    if (listed != null || !guardsOnly) {
      loaded = loaded == null ? new ClassScan(reader) : loaded;
      onDisk = original == classFile ? loaded : onDisk;
      boolean inJdk = loader.isJdk() || origin.isJdkModule();
      ClassInstrumenter instrumenter =
          new ClassInstrumenter(reader, loaded, onDisk, inJdk, listed, guardsOnly, allLoops);
      probed = instrumenter.instrument();
      methods = instrumenter.methods();
      if (wasLoaded) {
        instrumenter.nameLambdasIn(loader);
      }
    }
    long hash = listed == null ? Hash64.of(original) : listed.originalHash;
    registry.add(
        new ProbedClass(name, Kind.ORDINARY, hash, origin.location, loader, methods), wasLoaded);
    return probed;
  }

  /** Tells a class that the program has patched from one that an agent changed as it was loaded. */
  private static boolean isDefinedByProgram() {
    boolean defines = false;
    for (StackTraceElement frame : new Throwable().getStackTrace()) {
      if (frame.getMethodName().equals("loadClass") || frame.getMethodName().equals("findClass")) {
        return false;
      }
      defines |= frame.getMethodName().startsWith("defineClass");
    }
    return defines;
  }
}
