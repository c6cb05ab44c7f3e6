package shop;

interface Discount {
  int apply(int cents);

  record Flat(int off) implements Discount {
    @Override
    public int apply(int cents) {
      return cents - off;
    }
  }

  record Percent(int off) implements Discount {
    @Override
    public int apply(int cents) {
      return cents * (100 - off) / 100;
    }
  }
}
