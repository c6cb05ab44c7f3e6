package rates;

import java.util.function.IntUnaryOperator;

/** The version for releases before 21. */
public class Current {
  public static int of(IntUnaryOperator rule, int price) {
    return rule.applyAsInt(price);
  }

  public static int fee() {
    return 1;
  }

  public static String release() {
    return "base";
  }
}
