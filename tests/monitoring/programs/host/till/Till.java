package till;

public class Till {
  public static int price(Rule rule, int cents) {
    return rule.apply(cents);
  }

  public static int tax(Tax tax, int cents) {
    return tax.on(cents);
  }
}
