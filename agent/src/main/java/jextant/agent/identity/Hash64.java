package jextant.agent.identity;

/** A 64-bit FNV-1a hash. It uses no security provider, so it is safe while the JVM starts. */
public final class Hash64 {
  private static final long BASIS = 0xcbf29ce484222325L;
  private static final long PRIME = 0x100000001b3L;

  // The loops do without calls, because at start-up they run before they are optimized.
  private long state = BASIS;

  /** Returns the content hash of a class file. */
  public static long of(byte[] bytes) {
    long hash = BASIS;
    for (byte value : bytes) {
      hash = (hash ^ (value & 0xff)) * PRIME;
    }
    return hash;
  }

  public Hash64 add(int value) {
    state = (state ^ (value & 0xffffffffL)) * PRIME;
    return this;
  }

  public Hash64 add(String text) {
    long hash = (state ^ text.length()) * PRIME;
    for (char value : text.toCharArray()) {
      hash = (hash ^ value) * PRIME;
    }
    state = hash;
    return this;
  }

  public long value() {
    return state;
  }
}
