package lib;

/** All that a generated program does shows in `hash`. Only `note` can be inlined. */
public final class Log {
  public static long hash;

  /** 1 in training, and 0 in production. */
  public static int training;

  /** 0 in the rounds of production that may throw, and else 1. */
  public static int one;

  public static Object kept;

  /** An object that the initializer of its class made. */
  public static Object leaked;

  public static int note(int x) {
    hash = hash * 31 + x;
    return x;
  }

  /** Calls what the specializer does not know, so that the caller keeps its frame. */
  public static void keepFrame() {
    java.util.Objects.hashCode(null);
  }

  public static int held(Object monitor) {
    return note(Thread.holdsLock(monitor) ? 1 : 0);
  }

  /** Notes the calling method and its caller. */
  public static void walk() {
    if (one == 0) {
      StackTraceElement[] frames = new Throwable().getStackTrace();
      for (int i = 1; i < 3; i++) {
        note(frames[i].getClassName().hashCode() + harness.Added.methodOf(frames[i]).hashCode());
      }
    }
  }

  /** Makes an object of a class that no instruction names. */
  public static Object load(Object neighbour, String name) {
    try {
      ClassLoader loader = neighbour.getClass().getClassLoader();
      return Class.forName(name, true, loader).getConstructor().newInstance();
    } catch (ReflectiveOperationException failure) {
      throw new IllegalStateException(failure);
    }
  }
}
