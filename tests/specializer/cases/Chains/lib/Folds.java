package lib;

import java.io.Serializable;
import java.util.function.IntBinaryOperator;

/** Shared helpers, which see every caller's lambdas. */
public class Folds {
  public static int fold(int[] values, IntBinaryOperator step) {
    return from(0, values, step);
  }

  private static int from(int total, int[] values, IntBinaryOperator step) {
    for (int value : values) {
      total = step.applyAsInt(total, value); // clone caller plain
    }
    return total;
  }

  public final int onInstance(int value, IntBinaryOperator step) {
    return step.applyAsInt(value, value); // clone caller plain
  }

  /** Another method that is not private would change the default serialVersionUID. */
  public static class Stored implements Serializable {
    public static int once(int value, IntBinaryOperator step) {
      return step.applyAsInt(value, value); // guard learned
    }
  }

  /** A static clone would take another monitor. */
  public static class Locked {
    public final synchronized int once(int value, IntBinaryOperator step) {
      return step.applyAsInt(value, Thread.holdsLock(this) ? 1 : 0); // guard learned
    }
  }
}
