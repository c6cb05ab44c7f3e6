package app;

import java.util.function.IntUnaryOperator;
import ledger.Ledger;
import pricing.Prices;
import rates.Current;
import rates.Rates;

/** Makes hot calls in itself and in each of its libraries, and says how those were loaded. */
public class Main {
  private static final int[] CENTS = {300, 100, 400};

  record Plus(int cents) implements IntUnaryOperator {
    @Override
    public int applyAsInt(int price) {
      return price + cents;
    }
  }

  public static void main(String[] arguments) {
    System.out.println(report());
  }

  public static String report() {
    IntUnaryOperator[] rules = {new Plus(7), Prices.half(), Prices.rounded(), price -> price ^ 1};
    long sum = 0;
    for (int i = 0; i < 20_000; i++) {
      IntUnaryOperator rule = rules[i % rules.length];
      sum += direct(rule, i) + Rates.twice(rule, i) + Current.of(rule, i) + Ledger.book(rule, i);
      sum += totals(i) + limits(i);
    }
    return String.join(
        " ",
        Long.toString(sum),
        Rates.edition(),
        Current.release(),
        Prices.class.getPackage().isSealed() ? "sealed" : "open",
        Ledger.class.getSigners() == null ? "unsigned" : "signed");
  }

  private static int direct(IntUnaryOperator rule, int price) {
    return rule.applyAsInt(price);
  }

  /** Each of these calls can go to a clone in the library. */
  private static int totals(int start) {
    return Prices.total(start, CENTS, price -> price + 1)
        + Prices.total(start, CENTS, price -> price * 2)
        + Prices.total(start, CENTS, price -> -price);
  }

  private static int limits(int start) {
    return Prices.capped(start, price -> price - 1)
        + Prices.capped(start, price -> price / 3)
        + Prices.capped(start, price -> 0);
  }
}
