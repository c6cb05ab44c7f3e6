package jextant.agent.types;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import jextant.agent.host.Privileged;

/** Stands for a class loader without keeping it alive, and without running any of its code. */
public final class Loader {
  private static final Map<Key, Loader> KNOWN = new ConcurrentHashMap<>();
  private static final ReferenceQueue<ClassLoader> COLLECTED = new ReferenceQueue<>();
  private static final Loader BOOT = new Loader(null, null, "boot");
  private static final Loader SYSTEM = of(ClassLoader.getSystemClassLoader());
  private static final Loader PLATFORM = of(platformLoader());

  private static volatile int collections;

  /** The loader's class and name, which are the same from run to run. */
  private final String label;

  private final Key key;
  private final Loader parent;
  private final Map<String, MethodTable> classes = new ConcurrentHashMap<>();
  private final Map<String, String> lambdaNames = new ConcurrentHashMap<>();
  private final Set<String> transformed = ConcurrentHashMap.newKeySet();

  private Loader(Key key, Loader parent, String label) {
    this.label = label;
    this.key = key;
    this.parent = parent;
  }

  public static Loader of(ClassLoader loader) {
    if (loader == null) {
      return BOOT;
    }
    Loader known = KNOWN.get(new Key(loader, null));
    if (known != null) {
      return known;
    }
    forgetCollected();
    Loader parent = of(Privileged.call(loader::getParent));
    Loader added = new Loader(new Key(loader, COLLECTED), parent, StableNames.ofLoader(loader));
    known = KNOWN.putIfAbsent(added.key, added);
    return known == null ? added : known;
  }

  /** Returns a number that grows whenever a loader has been collected. */
  public static int collections() {
    forgetCollected();
    return collections;
  }

  /** Lets go of what is known of the classes of all loaders. */
  public static void forgetAllClasses() {
    BOOT.forgetClasses();
    for (Loader loader : KNOWN.values()) {
      loader.forgetClasses();
    }
  }

  public void forgetClasses() {
    classes.clear();
    lambdaNames.clear();
    transformed.clear();
  }

  public String label() {
    return this == SYSTEM ? "app" : this == PLATFORM ? "platform" : label;
  }

  /** Tells whether this is the boot or the platform loader. */
  public boolean isJdk() {
    return this == BOOT || this == PLATFORM;
  }

  /** Tells whether this loader lives as long as the JVM. */
  public boolean isPermanent() {
    return isJdk() || this == SYSTEM;
  }

  /** Reads no reference, which would keep the loader alive through a concurrent collection. */
  public boolean isCollected() {
    forgetCollected();
    return key != null && !KNOWN.containsKey(key);
  }

  /**
   * Tells whether this loader or a parent defined the class, and no nearer one has taken its name.
   */
  public boolean sees(TypeInfo type) {
    return this == type.loader
        || parent != null && !classes.containsKey(type.name()) && parent.sees(type);
  }

  /** Notes the methods of a class that this loader is defining. */
  public void define(String className, MethodTable methods) {
    classes.put(className, methods);
  }

  /** Notes that another agent, or this loader itself, has changed one of its classes. */
  public void noteTransformed(String className) {
    transformed.add(className);
  }

  public boolean isTransformed(String className) {
    return transformed.contains(className);
  }

  /** For a lambda that was created unseen. If two sites share a body, neither gives its name. */
  public void nameLambda(String byBody, String bySite) {
    String known = lambdaNames.putIfAbsent(byBody, bySite);
    if (known != null && !known.equals(bySite)) {
      lambdaNames.put(byBody, byBody);
    }
  }

  String lambdaName(String byBody) {
    return lambdaNames.getOrDefault(byBody, byBody);
  }

  /** Returns null unless this loader has been seen to define the class. */
  public MethodTable methodsOf(String className) {
    return classes.get(className);
  }

  /** Looks in the parents, and then in all loaders, as some delegate to their siblings. */
  MethodTable findMethodsOf(String className) {
    MethodTable found = null;
    for (Loader loader = this; loader != null && found == null; loader = loader.parent) {
      found = loader.methodsOf(className);
    }
    for (Iterator<Loader> all = KNOWN.values().iterator(); all.hasNext() && found == null; ) {
      found = all.next().methodsOf(className);
    }
    return found;
  }

  public boolean isBelowOrAt(Loader other) {
    return this == other || parent != null && parent.isBelowOrAt(other);
  }

  private static void forgetCollected() {
    for (Reference<?> gone = COLLECTED.poll(); gone != null; gone = COLLECTED.poll()) {
      KNOWN.remove(gone);
      collections++;
    }
  }

  static ClassLoader platformLoader() {
    ClassLoader loader = ClassLoader.getSystemClassLoader();
    while (loader.getParent() != null) {
      loader = loader.getParent();
    }
    return loader;
  }

  /** Compares by identity: a loader's own {@code hashCode} is the program's code. */
  private static final class Key extends WeakReference<ClassLoader> {
    private final int hash;

    Key(ClassLoader loader, ReferenceQueue<ClassLoader> queue) {
      super(loader, queue);
      hash = System.identityHashCode(loader);
    }

    @Override
    public int hashCode() {
      return hash;
    }

    @Override
    public boolean equals(Object other) {
      if (this == other) {
        return true;
      }
      ClassLoader loader = get();
      return other instanceof Key && loader != null && loader == ((Key) other).get();
    }
  }
}
