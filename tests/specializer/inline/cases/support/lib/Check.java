package lib;

import java.lang.ref.WeakReference;
import java.util.concurrent.Callable;

/** What the cases print with. It is in a jar of its own, so it is never inlined. */
public final class Check {
  public static Object sink;

  /** Prints the result, or what is thrown and the line that the lambda had reached. */
  public static void show(Callable<?> action) {
    try {
      System.out.println(action.call());
    } catch (Throwable thrown) {
      System.out.println(thrown.getClass());
      for (StackTraceElement frame : thrown.getStackTrace()) {
        if (frame.getMethodName().startsWith("lambda$")) {
          System.out.println("  at " + frame);
        }
      }
    }
  }

  public static int say(String text) {
    System.out.println(text);
    return text.length();
  }

  /** Returns its argument, of which the optimizer then knows nothing. */
  public static <T> T opaque(T value) {
    return value;
  }

  public static boolean isCollected(WeakReference<?> reference) {
    System.gc();
    return reference.get() == null;
  }
}
