package shop.sale;

import shop.api.Discount;

public class Voucher implements Discount {
  @Override
  public int apply(int cents) {
    return cents - 5;
  }
}
