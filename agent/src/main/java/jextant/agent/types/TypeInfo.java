package jextant.agent.types;

/** What the profile needs to know of a class. It stays usable after the class is unloaded. */
public final class TypeInfo {
  public final Kind kind;

  /** When the agent first met the class. */
  public final long metMillis = System.currentTimeMillis();

  final Loader loader;
  final TypeInfo superclass;
  final TypeInfo[] interfaces;

  /** Only for the classes of the JDK, which are never unloaded. */
  private final Class<?> jdkClass;

  private volatile String name;
  private MethodTable methods;

  TypeInfo(Class<?> type, TypeInfo superclass, TypeInfo[] interfaces) {
    this.kind = Kind.of(type);
    this.loader = Loader.of(type.getClassLoader());
    this.superclass = superclass;
    this.interfaces = interfaces;
    this.name = StableNames.of(type, kind);
    this.jdkClass = kind == Kind.ORDINARY && loader.isJdk() ? type : null;
    // The JVM shows an agent the class files of ordinary classes only. Reflection loads the types
    // in a class's signatures, which for a lambda or a proxy has happened already.
    if (kind == Kind.ORDINARY) {
      this.methods = loader.methodsOf(name);
    } else if (kind != Kind.HIDDEN || loader.isJdk()) {
      this.methods = MethodTable.reflect(type);
    }
  }

  /** Returns a name that is the same from run to run. */
  public String name() {
    return kind == Kind.LAMBDA ? loader.lambdaName(name) : name;
  }

  public void rename(String stableName) {
    name = stableName;
  }

  /** Returns null if the methods cannot be had without loading the program's classes. */
  MethodTable methods() {
    if (methods == null && jdkClass != null) {
      methods = MethodTable.reflect(jdkClass);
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

  boolean inSamePackageAs(TypeInfo other) {
    return loader == other.loader && packageName().equals(other.packageName());
  }

  private String packageName() {
    return name.substring(0, name.lastIndexOf('.') + 1);
  }
}
