package rates;

import java.util.function.IntUnaryOperator;

/** The version for release 21 and later. */
public class Current {
  public static int of(IntUnaryOperator rule, int price) {
    return rule.applyAsInt(price + 21) - 1;
  }

  public static int fee() {
    return 2;
  }

  public static String release() {
    return "later";
  }
}
