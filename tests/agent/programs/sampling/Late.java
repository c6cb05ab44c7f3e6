package sampling;

import java.lang.reflect.Array;
import java.util.stream.IntStream;

/**
 * A site meets as many classes as the argument says, for 8 million calls. In the 4 million after
 * that, every second call is on a new class.
 */
public class Late {
  static class Newcomer {}

  static int visit(Object receiver) {
    return receiver.hashCode();
  }

  static Object ofClass(int number) {
    return Array.newInstance(number % 2 == 0 ? int.class : long.class, new int[1 + number / 2]);
  }

  public static void main(String[] arguments) {
    Object[] early =
        IntStream.range(0, Integer.parseInt(arguments[0])).mapToObj(Late::ofClass).toArray();
    for (int i = 0; i < 8_000_000; i++) {
      visit(early[i % early.length]);
    }
    Object newcomer = new Newcomer();
    for (int i = 0; i < 2_000_000; i++) {
      visit(early[i % early.length]);
      visit(newcomer);
    }
  }
}
