package shop.api;

public interface Discount {
  int apply(int cents);

  default int applyTwice(int cents) {
    return apply(apply(cents));
  }
}
