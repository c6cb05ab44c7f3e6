package post;

/** Three classes make a call megamorphic. Nothing here is annotated, so calls may be bound. */
public interface Tariff {
  int price(int grams);

  interface Tracked {}

  interface Stamped {}

  interface Weighed {}

  class Letter implements Tariff, Stamped, Weighed {
    public int price(int grams) {
      return grams + 80;
    }
  }

  class Parcel implements Tariff, Stamped, Weighed, Tracked {
    public int price(int grams) {
      return grams * 2;
    }
  }

  class Freight implements Tariff, Stamped, Weighed {
    public int price(int grams) {
      return grams / 4;
    }
  }
}
