/** An object that only known methods get to see is replaced by its fields, in their copies only. */
public class Escapes {
  static final class Point {
    private int x;
    private int y;

    Point(int x, int y) {
      this.x = x;
      this.y = y;
    }
  }

  public interface Move {
    int apply(Point point);
  }

  static class Shift implements Move {
    public int apply(Point point) {
      return point.x += 2;
    }
  }

  static class Flip implements Move {
    public int apply(Point point) {
      point.y = -point.y;
      return 0;
    }
  }

  static class Keep implements Move {
    static Point kept;

    public int apply(Point point) {
      kept = point;
      return 1;
    }
  }

  static int one(Move move, int i) {
    Point point = new Point(i, i + 1);
    int result = move.apply(point); // clone
    return result + point.x * point.y;
  }

  static int each(Move[] moves, int i) {
    int sum = 0;
    for (Move move : moves) {
      Point point = new Point(i, sum);
      sum += move.apply(point); // region
      sum += point.x - point.y;
    }
    return sum;
  }

  static int keptSoFar() {
    return Keep.kept.x * 31 + Keep.kept.y;
  }

  public static void main(String[] args) {
    Move[] moves = {new Shift(), new Flip(), new Keep()};
    Case.heat(i -> each(moves, i) + one(moves[i % 3], i) + keptSoFar());
    if (!Case.isTraining()) {
      Move late = Case.load("LateMove");
      System.out.println(one(late, 5) + " " + each(new Move[] {late, moves[0]}, 7));
      System.out.println(keptSoFar());
      Case.show(() -> one(null, 1));
    }
  }
}

class LateMove extends Escapes.Shift {
  public int apply(Escapes.Point point) {
    Escapes.Keep.kept = point;
    return 1000;
  }
}
