package pricing;

import java.util.function.IntUnaryOperator;
import pricing.internal.Half;
import pricing.internal.Limits;

/** Its jar is sealed. Other modules can name neither of the rules that it hands out. */
public class Prices extends Limits {
  static final class Rounded implements IntUnaryOperator {
    @Override
    public int applyAsInt(int price) {
      return price / 10 * 10;
    }
  }

  public static IntUnaryOperator half() {
    return new Half();
  }

  public static IntUnaryOperator rounded() {
    return new Rounded();
  }

  public static int total(int start, int[] prices, IntUnaryOperator rule) {
    for (int price : prices) {
      start += rule.applyAsInt(price);
    }
    return start;
  }
}
