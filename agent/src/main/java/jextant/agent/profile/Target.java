package jextant.agent.profile;

/** A method that was reached indirectly, or with a null name and descriptor, a class. */
public final class Target extends Value {
  public final String className;
  public final String name;
  final String descriptor;

  public Target(String className, String name, String descriptor) {
    super(className, name, descriptor);
    this.className = className;
    this.name = name;
    this.descriptor = descriptor;
  }
}
