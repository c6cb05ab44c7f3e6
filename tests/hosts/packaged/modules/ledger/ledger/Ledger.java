package ledger;

import java.util.function.IntUnaryOperator;

/** Its jar is signed. */
public class Ledger {
  public static int book(IntUnaryOperator rule, int price) {
    return -rule.applyAsInt(price + 3);
  }
}
