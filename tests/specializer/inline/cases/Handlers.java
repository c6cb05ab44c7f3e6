import static lib.Check.opaque;
import static lib.Check.show;

/** The caller's operand stack survives the callee's handlers, which come before its own. */
public class Handlers {
  static int steps;

  static int quotient(int a, int b) {
    try {
      return a / b;
    } catch (ArithmeticException e) {
      return -1;
    } finally {
      steps++;
    }
  }

  static long element(long[] array, int index) {
    try {
      return array[index];
    } catch (NullPointerException e) {
      return -2;
    }
  }

  static double sum(int n) {
    double sum = 0;
    for (int i = 0; i < n; i++) {
      sum += i;
    }
    return sum;
  }

  static int twice(int n) {
    return n < 0 ? 0 : 2 * n;
  }

  static String join(long a, String b, double c, int d, Object e) {
    return a + b + c + d + e;
  }

  static int nested(long[] array, int index) {
    try {
      return (int) (7 + element(array, index)); // inlined element
    } catch (NullPointerException e) {
      return -3;
    } catch (RuntimeException e) {
      return -4;
    } finally {
      steps += 10;
    }
  }

  static class Parent {
    final int value;

    Parent(int value) {
      this.value = value;
    }
  }

  static class Child extends Parent {
    Child(int n) {
      super(twice(n)); // inlined twice
    }

    Child(int a, int b) {
      super(quotient(a, b)); // kept quotient
    }
  }

  public static void main(String[] args) {
    int zero = opaque(0);
    show(() -> join(1L, "b", 2.5, quotient(6, zero), "e")); // inlined quotient
    show(() -> 1.5 + quotient(6, 2) * (3L + quotient(1, zero))); // inlined quotient
    show(() -> 100L + element(null, 0)); // inlined element
    show(() -> 100L + element(new long[1], 1)); // inlined element
    show(() -> 0.5f + sum(zero + 5)); // inlined sum
    show(() -> opaque(new Parent(twice(zero + 4))).value); // inlined twice
    show(() -> opaque(new Parent((int) sum(zero + 4))).value); // kept sum
    show(() -> opaque(new Child(3)).value + " " + opaque(new Child(3, zero)).value);
    show(() -> nested(null, 0) + " " + nested(new long[1], 5) + " " + nested(new long[1], 0));
    show(() -> steps);
  }
}
