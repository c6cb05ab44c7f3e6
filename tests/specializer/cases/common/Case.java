import java.lang.ref.WeakReference;
import java.util.concurrent.Callable;
import java.util.function.IntUnaryOperator;

/** A case heats its calls on harmless input, and takes its hazardous path only after training. */
public final class Case {
  public static boolean isTraining() {
    return Boolean.getBoolean("training");
  }

  public static void heat(IntUnaryOperator step) {
    long sum = 0;
    for (int i = 0; i < 6000; i++) {
      sum += step.applyAsInt(i);
    }
    System.out.println(sum);
  }

  /** Makes an object of a class that no instruction names. */
  @SuppressWarnings("unchecked")
  public static <T> T load(String name) {
    try {
      java.lang.reflect.Constructor<?> constructor = Class.forName(name).getDeclaredConstructor();
      constructor.setAccessible(true);
      return (T) constructor.newInstance();
    } catch (ReflectiveOperationException failure) {
      throw new IllegalStateException(failure);
    }
  }

  /** A compilation that is under way holds its classes for a moment. */
  public static void showCollected(WeakReference<?> reference) throws InterruptedException {
    for (int i = 0; i < 50 && reference.get() != null; i++) {
      System.gc();
      Thread.sleep(2 * i);
    }
    System.out.println("collected " + (reference.get() == null));
  }

  public static void show(Callable<?> action) {
    try {
      System.out.println(action.call());
    } catch (Throwable thrown) {
      StackTraceElement top = thrown.getStackTrace()[0];
      String method = top.getMethodName().replaceAll("^.jextant.(.*)[$][0-9]+$", "$1");
      System.out.println(thrown.getClass() + " in " + method + top.getLineNumber());
    }
  }
}
