package post;

import java.util.concurrent.ForkJoinPool;

/** Asks whether executors are AutoCloseable, which they are from Java 19 on. */
public class Couriers {
  static class Fleet extends ForkJoinPool {}

  interface Inspector {
    int rate(Object item);
  }

  static class Lenient implements Inspector {
    public int rate(Object item) {
      return 0;
    }
  }

  static class Fair implements Inspector {
    public int rate(Object item) {
      return item == null ? 1 : 0;
    }
  }

  static class Strict implements Inspector {
    public int rate(Object item) {
      return item instanceof AutoCloseable ? 1 : 0;
    }
  }

  /** Invites a fast path. */
  static int closes(Object item) {
    return item instanceof AutoCloseable ? 1 : 0;
  }

  /** Invites inlining, after which the tested object's class is known. C1 needs over 35 bytes. */
  static int inspect(Inspector inspector, int day) {
    return inspector.rate(new Van()) * (1000 + day / 7000 * 300 + day / 30000 * 500);
  }

  public static void main(String[] args) {
    Object[] items = {new Fleet(), new ForkJoinPool(), new Tariff.Letter()};
    Inspector[] inspectors = {new Lenient(), new Fair(), new Strict()};
    int closed = 0;
    int rated = 0;
    for (int turn = 0; turn < 6000; turn++) {
      closed += closes(items[turn % 3]);
      rated += inspect(inspectors[turn % 3], turn);
    }
    System.out.println("closeable tested: " + closed);
    System.out.println("closeable inspected: " + rated);
  }
}
