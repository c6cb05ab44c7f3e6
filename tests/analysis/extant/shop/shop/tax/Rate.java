package shop.tax;

public class Rate {
  public static int percent() {
    return 20;
  }

  public static int été() {
    return 5;
  }
}
