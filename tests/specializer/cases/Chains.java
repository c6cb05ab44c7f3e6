import java.io.ObjectStreamClass;
import lib.Folds;

/** Clones that call clones with no further test, within a class and across jars. */
public class Chains {
  static final int[] VALUES = {3, 1, 4, 1, 5};

  abstract static class Report {
    int render() {
      return header() + body();
    }

    int header() {
      return width(); // clone caller bound
    }

    synchronized int body() {
      return Thread.holdsLock(this) ? width() : -1; // clone caller bound
    }

    abstract int width();

    int pages(int count) {
      int sum = 0;
      while (count-- > 0) {
        sum += render();
      }
      return sum;
    }
  }

  static class Narrow extends Report {
    int width() {
      return 1;
    }
  }

  static class Wide extends Report {
    int width() {
      return 9;
    }
  }

  static class Empty extends Report {
    int width() {
      return 0;
    }
  }

  static int byCaller(Shape[] holder) {
    return holder[0].area(); // clone caller plain
  }

  static int made(Shape shape) {
    return shape.area(); // clone caller bound
  }

  static int lambdas(Folds folds, int i) {
    int sum = Folds.fold(VALUES, (a, b) -> a + b) + Folds.fold(VALUES, (a, b) -> a ^ b);
    sum += Folds.fold(VALUES, Math::max) + folds.onInstance(i, (a, b) -> a - 1);
    return sum + folds.onInstance(i, (a, b) -> a + 2) + folds.onInstance(i, (a, b) -> 3);
  }

  static int refused(Folds.Locked locked, int i) {
    int sum =
        locked.once(i, (a, b) -> b) + locked.once(i, (a, b) -> -b) + locked.once(i, Math::max);
    sum += Folds.Stored.once(i, (a, b) -> 1) + Folds.Stored.once(i, (a, b) -> 2);
    return sum + Folds.Stored.once(i, (a, b) -> 3);
  }

  public static void main(String[] args) {
    Report[] reports = {new Narrow(), new Wide(), new Empty()};
    Case.heat(i -> reports[i % 3].pages(6));
    Case.heat(i -> lambdas(new Folds(), i) + refused(new Folds.Locked(), i));
    Case.heat(i -> made(new Shape.Circle()) + made(new Shape.Square()) + made(new Shape.Line()));
    Shape[][] holders = {{new Shape.Circle()}, {new Shape.Square()}, {new Shape.Line()}};
    int sum = 0;
    for (int i = 0; i < 200_000; i++) {
      sum += byCaller(holders[0]) + byCaller(holders[1]) + byCaller(holders[2]);
      if (!Case.isTraining() && i == 100) {
        holders[1][0] = () -> 11;
      }
    }
    System.out.println(sum);
    Case.show(() -> lambdas(null, 1));
    Case.show(() -> made(null));
    System.out.println(ObjectStreamClass.lookup(Folds.Stored.class));
    if (!Case.isTraining()) {
      System.out.println(Case.<Report>load("LateReport").pages(2));
    }
  }
}

class LateReport extends Chains.Wide {
  int header() {
    return 1000;
  }
}
