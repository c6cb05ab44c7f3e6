import static lib.Check.opaque;
import static lib.Check.show;

import lib.Check;

/** An object is replaced by its fields only if nothing can tell. */
public class Escapes {
  record Pair(int left, Object right) {}

  static class Cell {
    int value;
    Cell next;

    Cell(int value) {
      this.value = value;
    }

    Cell add(int more) {
      value += more;
      return this;
    }

    synchronized int locked() {
      return value;
    }

    int size() {
      return 1;
    }

    int twice() {
      return 2 * size();
    }

    void leak() {
      Check.sink = this;
    }
  }

  static final class Wide extends Cell {
    long value;
    double fraction;
    float single;
    byte small;
    boolean flag;
    String text;

    Wide(int n) {
      super(n);
      for (int i = 0; i < n; i++) {
        value += i;
      }
      small = (byte) (n * 100);
    }

    @Override
    int size() {
      return 10 + super.size();
    }

    double all() {
      return value + super.value + fraction + single + small + (flag || text != null ? 1 : 0);
    }
  }

  static final class Mortal {
    int value;

    @Override
    @SuppressWarnings("deprecation")
    protected void finalize() {}
  }

  static final class Shared {
    volatile int value;
  }

  static int fresh(int n) {
    int sum = 0;
    for (int i = 0; i < n; i++) {
      Cell cell = new Cell(i); // replaced
      if (i % 2 == 0) {
        cell.next = opaque(null);
        cell.value *= 3;
      }
      sum += cell.value;
    }
    return sum;
  }

  static int earlier(int n) {
    Cell last = null;
    int sum = 0;
    for (int i = 0; i < n; i++) {
      Cell cell = new Cell(i); // allocated
      sum += last == null ? 0 : last.value * cell.value;
      last = cell;
    }
    return sum;
  }

  static int merged(boolean which, Cell other) {
    Cell cell = which ? new Cell(1) : other; // allocated
    return cell.add(1).value;
  }

  static int caught(int divisor) {
    Cell cell = new Cell(1); // replaced
    try {
      cell.value = 2;
      cell.value = 10 / divisor;
    } catch (ArithmeticException e) {
      cell.value += 100;
    }
    return cell.value;
  }

  static int locked(int divisor) {
    Cell cell = new Cell(8); // replaced
    synchronized (cell) {
      return cell.locked() / divisor;
    }
  }

  static String identity(Object other) {
    Object cell = new Cell(1); // replaced
    Object alias = cell;
    boolean types = cell instanceof Cell && !(cell instanceof Wide);
    return (cell == alias) + " " + (cell == other) + (cell != null) + types + ((Cell) cell).value;
  }

  static int nested() {
    Cell inner = new Cell(4); // replaced
    Cell outer = new Cell(5); // replaced
    return outer.value + read(inner);
  }

  static int read(Cell cell) {
    return cell.value;
  }

  static int cyclic() {
    Cell cell = new Cell(1); // allocated
    cell.next = cell;
    return cell.next.value;
  }

  static int leaking() {
    new Cell(9).leak(); // allocated
    return ((Cell) Check.sink).value;
  }

  static String types(boolean which) {
    Pair pair = new Pair(1, which ? "text" : (Object) 2); // replaced
    return pair.left() + " " + pair.right();
  }

  public static void main(String[] args) {
    show(() -> fresh(7) + " " + earlier(7) + " " + nested() + " " + cyclic() + " " + leaking());
    show(() -> merged(true, null) + " " + merged(false, opaque(new Cell(7))));
    show(() -> caught(opaque(0)) + " " + caught(opaque(2)) + " " + identity("other"));
    show(() -> types(true) + types(false) + locked(2));
    show(() -> locked(opaque(0)));
    show(() -> new Cell(1).add(2).add(3).value); // replaced
    show(() -> new Wide(opaque(5)).all() + new Wide(1).twice()); // replaced
    show(() -> new Vector(1, 2).plus(new Vector(3, 4)).length()); // replaced
    show(() -> new Vector(1, 2).plus(opaque(null)).length()); // allocated
    show(() -> new Mortal().value); // allocated
    show(() -> new Shared().value); // allocated
    show(() -> new Cell(1).hashCode() * 0); // allocated
    show(() -> new Cell(1).getClass()); // allocated
    show(() -> ((Wide) new Cell(1)).value); // allocated
    show(() -> new Pair(1, 2).toString()); // allocated
  }
}

/** Nothing in it is accessible to the class above. */
final class Vector {
  private final double x;
  private final double y;

  Vector(double x, double y) {
    this.x = x;
    this.y = y;
  }

  Vector plus(Vector other) {
    return new Vector(x + other.x, y + other.y);
  }

  double length() {
    return Math.sqrt(square());
  }

  private double square() {
    return x * x + y * y;
  }
}
