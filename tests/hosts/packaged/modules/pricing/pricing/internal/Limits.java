package pricing.internal;

import java.util.function.IntUnaryOperator;

/** Other modules reach its method through a subclass, and could not name a clone of it. */
public class Limits {
  public static int capped(int price, IntUnaryOperator rule) {
    return Math.min(1000, rule.applyAsInt(price));
  }
}
