package rates;

import java.util.function.IntUnaryOperator;

/** The same on every release, in a multi-release jar. */
public class Rates {
  public static int twice(IntUnaryOperator rule, int price) {
    return rule.applyAsInt(price + Current.fee()) * 2;
  }

  public static String edition() {
    return "standard";
  }
}
