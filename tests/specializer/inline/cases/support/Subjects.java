import lib.Check;

/** Methods that tests ask the inliner about one by one. */
public class Subjects {
  interface Policy {
    int clamp(Range range);
  }

  static class Halving implements Policy {
    @Override
    public int clamp(Range range) {
      return range.width() / 2;
    }
  }

  static class Keeping implements Policy {
    @Override
    public int clamp(Range range) {
      Check.sink = range;
      return 0;
    }
  }

  static class Range {
    private final int low;
    private final int high;

    Range(int low, int high) {
      this.low = low;
      this.high = high;
    }

    int width() {
      return high - low;
    }
  }

  static final class Box {
    Range range;
  }

  int size = 21;

  final int scaled(int by, boolean round) {
    return round ? (size + 1) * by : size * by;
  }

  static int sum(int a, int b) {
    return a + b;
  }

  static int length(Object key) {
    return key instanceof String ? ((String) key).length() : -1;
  }

  static boolean isSmall(int n) {
    return n < 8;
  }

  static boolean never() {
    return false;
  }

  static int clamped(Policy policy, int n) {
    return policy.clamp(new Range(1, n));
  }

  static int unconditional(int n) {
    return new Range(1, n).width();
  }

  static Range returned() {
    return new Range(1, 2);
  }

  static int boxed(int n) {
    Range range = new Range(1, n);
    Box box = new Box();
    box.range = range;
    return box.range.width();
  }

  int constants() {
    return scaled(2, false);
  }

  static int copies(int[] array, int n) {
    return sum(array[0], n) + sum(array[1], array[2]);
  }

  static int casts() {
    return length("key");
  }

  static int branches(int n) {
    return isSmall(n) ? n : 0;
  }

  static int tested(Object object) {
    if (never()) {
      return object.getClass() == String.class ? 1 : 2;
    }
    return String.valueOf(sum(object.hashCode(), 1)).length();
  }

  public static void main(String[] args) {
    System.out.println(clamped(new Halving(), 9) + " " + clamped(new Keeping(), 9));
    System.out.println(boxed(7) + " " + new Subjects().constants());
  }
}
