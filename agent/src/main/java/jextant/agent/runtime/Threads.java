package jextant.agent.runtime;

import java.lang.ref.WeakReference;
import jextant.agent.jdk.Unsafe;

/**
 * Spreads threads over a fixed number of stripes by their ids, so that they seldom write the same
 * memory, and need none of their own.
 *
 * <p>For exact counts, a stripe belongs to the first thread that claims it, until that one ends.
 */
public final class Threads {
  static final Unsafe UNSAFE = Unsafe.getUnsafe();

  private static final int CORES = Runtime.getRuntime().availableProcessors();
  static final int STRIPES = CORES <= 4 ? 16 : CORES <= 16 ? 32 : 64;

  // The program may override Thread.getId.
  static final long ID = offset(Thread.class, "tid");
  private static final long[] OWNER_IDS = new long[STRIPES];
  private static final WeakReference<?>[] OWNERS = new WeakReference<?>[STRIPES];

  private Threads() {}

  /** Frees the stripes of the threads that have ended. */
  public static synchronized void forgetEnded() {
    for (int stripe = 0; stripe < STRIPES; stripe++) {
      Thread owner = OWNERS[stripe] == null ? null : (Thread) OWNERS[stripe].get();
      if (owner == null || !owner.isAlive()) {
        OWNERS[stripe] = null;
        OWNER_IDS[stripe] = 0;
      }
    }
  }

  static long id() {
    return UNSAFE.getLong(Thread.currentThread(), ID);
  }

  static int stripe(long id) {
    return (int) id & (STRIPES - 1);
  }

  /** A thread that native code is attaching has no id yet, but it runs no probe either. */
  static boolean ownsStripe(long id) {
    return OWNER_IDS[stripe(id)] == id;
  }

  static void claimStripe() {
    if (OWNER_IDS[stripe(id())] == 0) {
      claim(id());
    }
  }

  static long offset(Class<?> type, String field) {
    try {
      return UNSAFE.objectFieldOffset(type.getDeclaredField(field));
    } catch (NoSuchFieldException unknownJdk) {
      throw new IllegalStateException(unknownJdk);
    }
  }

  private static synchronized void claim(long id) {
    if (OWNER_IDS[stripe(id)] == 0) {
      OWNERS[stripe(id)] = new WeakReference<>(Thread.currentThread());
      OWNER_IDS[stripe(id)] = id;
    }
  }
}
