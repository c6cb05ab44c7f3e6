package jextant.agent.runtime;

import java.util.concurrent.atomic.AtomicLong;

/** Bounds the memory of all that grows with what the program does, and not with its code. */
public final class MemoryBudget {
  /** About what a receiver, a context or a reflective target takes, with its description. */
  static final int ENTRY = 256;

  /** In bytes. */
  public static final long SIZE = Math.min(Runtime.getRuntime().maxMemory() / 16, 128 << 20);

  private static final AtomicLong LEFT = new AtomicLong(SIZE);
  private static volatile boolean ranOut;

  private MemoryBudget() {}

  /** Tells whether something has gone unrecorded for lack of room. */
  public static boolean hasRunOut() {
    return ranOut;
  }

  static boolean has(int bytes) {
    boolean has = LEFT.get() >= bytes;
    if (!has && !ranOut) {
      ranOut = true;
    }
    return has;
  }

  /** Threads that race may each take the last of it. */
  static boolean take(int bytes) {
    boolean has = has(bytes);
    if (has) {
      LEFT.addAndGet(-bytes);
    }
    return has;
  }

  static void giveBack(long bytes) {
    LEFT.addAndGet(bytes);
  }
}
