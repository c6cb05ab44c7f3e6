package shop;

import java.util.function.IntSupplier;
import shop.tax.Rate;

public class Cart {
  public static class Item {
    public int price() {
      return 3;
    }
  }

  public int total() {
    IntSupplier price = () -> new Item().price();
    return price.getAsInt();
  }

  public int total(int count) {
    return count * Rate.percent();
  }

  public int total(Item[] items, String coupon) {
    return items[0].price();
  }
}
