import static lib.Check.opaque;
import static lib.Check.show;

/** What the clean-up computes is what the JVM would. */
public class Constants {
  static int ints(int a, int b) {
    int shifts = (a << b) ^ (a >> b) * 3 ^ (a >>> b) * 5;
    return shifts + a * b - (a & b) + (-a | b) + (byte) a + (char) a + (short) a + a / b + a % b;
  }

  static long longs(long a, int b) {
    long shifts = (a << b) ^ (a >> b) * 3 ^ (a >>> b) * 5;
    return shifts + a * b - (a & b) + (-a | b) + (int) a + (a < b ? 1 : 2) + a / b + a % b;
  }

  static int compare(int a, int b) {
    int less = (a < b ? 1 : 0) + (a <= b ? 2 : 0) + (a == b ? 4 : 0) + (a < 0 ? 8 : 0);
    return less + (a > b ? 16 : 0) + (a >= b ? 32 : 0) + (a != b ? 64 : 0) + (a > 0 ? 128 : 0);
  }

  static int choose(int key) {
    switch (key) {
      case 1:
        return 10;
      case 1000:
        return 20;
      default:
        return 30;
    }
  }

  static int length(Object object) {
    if (object == null) {
      return -1;
    }
    return object instanceof String ? ((String) object).length() : (Integer) object;
  }

  static boolean isSmall(int n) {
    return n < 8 && n > 0;
  }

  static int overwritten(int a, int b) {
    int old = a;
    a = b;
    b = old;
    return a * 10 + b;
  }

  public static void main(String[] args) {
    show(() -> ints(-1234567, 35) + " " + ints(Integer.MIN_VALUE, -1)); // inlined ints
    show(() -> longs(-123456789012L, 67) + " " + longs(Long.MIN_VALUE, -1)); // inlined longs
    show(() -> ints(1, 0)); // inlined ints
    show(() -> compare(-1, 2) + " " + compare(0, 0) + " " + compare(3, 2)); // inlined compare
    show(() -> choose(1) + choose(1000) * choose(5)); // inlined choose
    show(() -> length(null) + " " + length("abc") + " " + length(7)); // inlined length
    show(() -> length(2.5)); // inlined length
    for (int i = -1; i < 10; i += 4) {
      int n = opaque(i);
      System.out.println(isSmall(n) ? "small" : "other"); // inlined isSmall
      System.out.println(overwritten(n, n++) + " " + overwritten(n++, n)); // inlined overwritten
    }
  }
}
