package extra;

public class Coupon implements till.Rule {
  public int apply(int cents) {
    return cents - 100;
  }
}
