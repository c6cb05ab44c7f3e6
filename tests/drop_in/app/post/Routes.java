package post;

import java.util.function.IntUnaryOperator;

/** Recursions of several kinds through hot calls. Prints how deep each gets. */
public class Routes {
  interface Leg {
    int length(int left);

    long cost(int left, long a, long b, long c, long d, long e, long f);
  }

  static class Road implements Leg {
    public int length(int left) {
      return mutual(left) + 1;
    }

    public long cost(int left, long a, long b, long c, long d, long e, long f) {
      return wide(left) + a;
    }
  }

  static class Rail implements Leg {
    public int length(int left) {
      return mutual(left) + 2;
    }

    public long cost(int left, long a, long b, long c, long d, long e, long f) {
      return wide(left) + b;
    }
  }

  static class Air implements Leg {
    public int length(int left) {
      return mutual(left) + 3;
    }

    public long cost(int left, long a, long b, long c, long d, long e, long f) {
      return wide(left) + c;
    }
  }

  private static final Leg[] LEGS = {new Road(), new Rail(), new Air()};
  private static final Tariff[] TARIFFS = Round.tariffs();
  private static final IntUnaryOperator ONWARD = left -> callback(TARIFFS[left % 3], left);
  private static int depth;

  static int direct(Tariff tariff, int left) {
    depth++;
    int sum = tariff.price(1) + tariff.price(2) + tariff.price(3) + tariff.price(4);
    return left == 0 ? sum : sum + direct(TARIFFS[left % 3], left - 1);
  }

  /** The way back leads through an interface of the JDK. */
  static int callback(Tariff tariff, int left) {
    depth++;
    int sum = tariff.price(1) + tariff.price(2) + tariff.price(3) + tariff.price(4);
    return left == 0 ? sum : sum + ONWARD.applyAsInt(left - 1);
  }

  static int mutual(int left) {
    depth++;
    return left == 0 ? 0 : LEGS[left % 3].length(left - 1) + left / 1000 * 300;
  }

  /** A guard that kept these arguments in variables would make each frame larger. */
  static long wide(int left) {
    if (left == 0) {
      return 0;
    }
    depth++;
    return LEGS[left % 3].cost(left - 1, left + 1L, left + 2L, left + 3L, 4, 5, 6);
  }

  /** For C2 one test serves these calls, and needs none of their arguments stored. */
  static long laden(Leg leg, int left) {
    depth++;
    long sum = leg.cost(0, left, 2, 3, 4, 5, 6) + leg.cost(0, 1, left, 3, 4, 5, 6);
    sum += leg.cost(0, 1, 2, left, 4, 5, 6) + leg.cost(0, 1, 2, 3, left, 5, 6);
    return left == 0 ? sum : sum + laden(LEGS[left % 3], left - 1);
  }

  private static void measure(String name, int levels, IntUnaryOperator recursion) {
    for (int turn = 0; turn < 100; turn++) {
      recursion.applyAsInt(60);
    }
    depth = 0;
    try {
      recursion.applyAsInt(levels);
    } catch (StackOverflowError e) {
      System.out.println("depth " + name + ": " + depth);
    }
  }

  /** The argument is the number of levels to try for. */
  public static void main(String[] args) {
    int levels = Integer.parseInt(args[0]);
    measure("direct", levels, left -> direct(TARIFFS[left % 3], left));
    measure("callback", levels, ONWARD);
    measure("mutual", levels, Routes::mutual);
    measure("wide", levels, left -> (int) wide(left));
    measure("laden", levels, left -> (int) laden(LEGS[left % 3], left));
  }
}
