package shop.sale;

import shop.api.Discount;

public class Half {
  public static Discount provider() {
    return cents -> cents / 2;
  }
}
