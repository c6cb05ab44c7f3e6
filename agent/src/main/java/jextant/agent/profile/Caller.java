package jextant.agent.profile;

/** A call in some method. Its index and line are -1, and the code hash 0, where not known. */
public final class Caller extends Value {
  final String className;
  final String name;
  final String descriptor;
  final long codeHash;
  final int index;
  final int line;

  /** {@code offset} is in the code that runs. {@code probed} is null if that has no probes. */
  public Caller(
      String className, String name, String descriptor, int line, int offset, ProbedMethod probed) {
    this(
        className,
        probed == null ? name : probed.original.name,
        probed == null ? descriptor : probed.original.descriptor,
        probed == null ? 0 : probed.original.codeHash,
        probed == null ? -1 : probed.calls.indexAt(offset, line),
        line);
  }

  private Caller(
      String className, String name, String descriptor, long codeHash, int index, int line) {
    super(className, name, descriptor, codeHash, index, line);
    this.className = className;
    this.name = name;
    this.descriptor = descriptor;
    this.codeHash = codeHash;
    this.index = index;
    this.line = line;
  }

  /** Tells whether this is a method's call of its own clone, which the original does not make. */
  public boolean isHandover() {
    return index == CallOffsets.HANDOVER;
  }

  Caller onAnyLine() {
    return index < 0 ? this : new Caller(className, name, descriptor, codeHash, index, -1);
  }
}
