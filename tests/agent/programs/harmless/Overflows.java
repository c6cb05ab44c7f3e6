package harmless;

import java.lang.reflect.Method;

/** Overflows its stack again and again, and makes hot calls of each kind in the deepest frames. */
public class Overflows {
  private static final Object[] RECEIVERS = {new Overflows(), new int[0], "text", null};
  private static final int FRAMES = 150;
  private static Method method;
  private static int framesLeft;

  static boolean isNull(Object receiver) {
    try {
      receiver.hashCode();
      return false;
    } catch (NullPointerException expected) {
      return true;
    }
  }

  static int work() throws ReflectiveOperationException {
    int nulls = 0;
    for (int i = 0; i < 400; i++) {
      nulls += isNull(RECEIVERS[i % 100 == 0 ? 3 : i % 3]) ? 1 : 0;
    }
    Class.forName("harmless.Overflows");
    return nulls + (Integer) method.invoke("text");
  }

  static void descend() throws ReflectiveOperationException {
    try {
      descend();
    } catch (StackOverflowError full) {
      framesLeft = FRAMES;
    }
    if (framesLeft-- > 0) {
      try {
        work();
      } catch (StackOverflowError | java.lang.reflect.InvocationTargetException stillFull) {
        // The next frame up has a little more room.
      }
    }
  }

  public static void main(String[] arguments) throws ReflectiveOperationException {
    method = String.class.getMethod("length");
    // The JDK's own lazy work must not meet the full stack.
    for (int i = 0; i < 200; i++) {
      method.invoke("text");
    }
    Class.forName("java.lang.reflect.InvocationTargetException");
    for (int i = 0; i < 100; i++) {
      descend();
    }
    System.out.println(work());
    System.out.println(StackWalker.getInstance().walk(frames -> frames.toList()).size());
  }
}
