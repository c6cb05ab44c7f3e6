package jextant.agent.metadata;

/** A method as it was before the specializer, if any, changed it. */
public final class Original {
  public final String className;
  public final String name;
  public final String descriptor;
  public final long codeHash;

  /** May be null. */
  public final String sourceFile;

  public Original(
      String className, String name, String descriptor, long codeHash, String sourceFile) {
    this.className = className;
    this.name = name;
    this.descriptor = descriptor;
    this.codeHash = codeHash;
    this.sourceFile = sourceFile;
  }

  /** The hash is 0 if {@code method} has none. */
  Original(Fields method) {
    this(
        method.text("class"),
        method.text("method"),
        method.text("descriptor"),
        method.has("code_hash") ? method.wide("code_hash") : 0,
        method.textOrNull("source_file"));
  }
}
