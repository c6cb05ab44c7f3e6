import static lib.Check.isCollected;
import static lib.Check.opaque;
import static lib.Check.show;

import java.lang.ref.WeakReference;

/** No object lives longer because a variable of inlined code, or a former field, holds it. */
public class Garbage {
  static WeakReference<Object> weak;

  static int[] watched() {
    int[] array = new int[2];
    weak = new WeakReference<>(array);
    return array;
  }

  static int both(int[] array, int index) {
    return array[index] + array[0];
  }

  static int forgiving(int divisor) {
    try {
      return 1 / divisor;
    } catch (ArithmeticException e) {
      return 0;
    }
  }

  static final class Holder {
    int[] array;
  }

  static boolean afterReturn() {
    both(watched(), 1); // inlined both
    return isCollected(weak);
  }

  static boolean afterThrow() {
    try {
      return both(watched(), 2) == 0; // inlined both
    } catch (RuntimeException e) {
      return isCollected(weak);
    }
  }

  static boolean afterSavedStack(int zero) {
    watched()[0] = forgiving(zero); // inlined forgiving
    return isCollected(weak);
  }

  static boolean afterReplacement() {
    Holder holder = new Holder(); // replaced
    holder.array = watched();
    holder.array[0] = holder.array[1];
    holder = null;
    return isCollected(weak);
  }

  public static void main(String[] args) {
    show(() -> afterReturn() && afterThrow() && afterSavedStack(opaque(0)) && afterReplacement());
  }
}
