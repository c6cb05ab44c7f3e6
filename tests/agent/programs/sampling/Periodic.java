package sampling;

import java.util.Arrays;
import java.util.function.IntSupplier;

/**
 * At each site the receivers repeat with a period: Rare comes once in it, Usual the other times.
 */
public class Periodic {
  static final int CALLS = 6_000_000;

  record Usual(int getAsInt) implements IntSupplier {}

  record Rare(int getAsInt) implements IntSupplier {}

  static int by2(IntSupplier receiver) {
    return receiver.getAsInt();
  }

  static int by3(IntSupplier receiver) {
    return receiver.getAsInt();
  }

  static int by8(IntSupplier receiver) {
    return receiver.getAsInt();
  }

  /** These two have Rare for the first quarter of the period. */
  static int by512(IntSupplier receiver) {
    return receiver.getAsInt();
  }

  static int by1024(IntSupplier receiver) {
    return receiver.getAsInt();
  }

  public static void main(String[] arguments) {
    IntSupplier usual = new Usual(0);
    IntSupplier rare = new Rare(1);
    int[] rares = new int[5];
    for (int i = 0; i < CALLS; i++) {
      rares[0] += by2(i % 2 == 0 ? rare : usual);
      rares[1] += by3(i % 3 == 0 ? rare : usual);
      rares[2] += by8(i % 8 == 0 ? rare : usual);
      rares[3] += by512(i % 512 < 128 ? rare : usual);
      rares[4] += by1024(i % 1024 < 256 ? rare : usual);
    }
    System.out.println(Arrays.toString(rares));
  }
}
