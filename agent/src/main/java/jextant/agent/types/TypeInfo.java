package jextant.agent.types;

import java.util.Set;

/** What the profile needs to know of a class. It stays usable after the class is unloaded. */
public final class TypeInfo {
  public final Kind kind;

  /** When the agent first saw the class. */
  public final long metMillis = System.currentTimeMillis();

  final Loader loader;
  final TypeInfo superclass;
  final TypeInfo[] interfaces;

  /** A class of the JDK or a lambda, if it is never unloaded. Its details can wait for a save. */
  private final Class<?> kept;

  private volatile String name;
  private MethodTable methods;

  TypeInfo(Class<?> type, TypeInfo superclass, TypeInfo[] interfaces) {
    this.kind = Kind.of(type);
    this.loader = Loader.of(type.getClassLoader());
    this.superclass = superclass;
    this.interfaces = interfaces;
    boolean waits = kind == Kind.LAMBDA ? isPermanent() : kind == Kind.ORDINARY && loader.isJdk();
    this.kept = waits ? type : null;
    this.name = waits && kind == Kind.LAMBDA ? null : StableNames.of(type, kind);
    // The JVM shows an agent the class files of ordinary classes only. Reflection loads the types
    // in a class's signatures, which for a lambda or a proxy has happened already.
    if (kind == Kind.ORDINARY) {
      this.methods = loader.methodsOf(name);
    } else if (!waits && (kind != Kind.HIDDEN || loader.isJdk())) {
      this.methods = MethodTable.reflect(type);
    }
  }

  /** Returns a name that is the same from run to run. */
  public String name() {
    if (name == null) {
      name = StableNames.of(kept, kind);
    }
    return kind == Kind.LAMBDA ? loader.lambdaName(name) : name;
  }

  public void rename(String stableName) {
    name = stableName;
  }

  /** Returns null if the methods cannot be had without loading the program's classes. */
  MethodTable methods() {
    if (methods == null && kept != null) {
      methods = MethodTable.reflect(kept);
    } else if (methods == null && kind == Kind.ORDINARY) {
      // After an attach, a class can be a receiver before the agent has seen its class file.
      methods = loader.methodsOf(name);
    }
    return methods;
  }

  /** Tells whether the class can never be unloaded. */
  public boolean isPermanent() {
    // A hidden class, and an array of one, can be unloaded before its loader.
    return loader.isPermanent() && kind != Kind.HIDDEN && kind != Kind.ARRAY;
  }

  /** Tells whether this class or a superclass has one of the names. */
  public boolean isUnder(Set<String> classNames) {
    return kind == Kind.ORDINARY && classNames.contains(name)
        || superclass != null && superclass.isUnder(classNames);
  }

  boolean inSamePackageAs(TypeInfo other) {
    return loader == other.loader && packageName().equals(other.packageName());
  }

  private String packageName() {
    String own = name();
    return own.substring(0, own.lastIndexOf('.') + 1);
  }
}
