import static lib.Check.opaque;
import static lib.Check.say;
import static lib.Check.show;

/** A null receiver throws between the arguments and the callee, on the line of the call. */
public class Receivers {
  static int effects;

  interface Shape {
    int scaled(int by);

    int sides();

    default int corners() {
      return 4;
    }
  }

  static final class Square implements Shape {
    int side = 3;

    @Override
    public int scaled(int by) {
      effects++;
      return side * by;
    }

    @Override
    public int sides() {
      return 4;
    }

    int side() {
      return side;
    }

    int forgiving() {
      try {
        return side;
      } catch (NullPointerException e) {
        return -1;
      }
    }
  }

  static int[] cells = new int[1];

  static int lines(int index) {
    int first = 1;
    return first + cells[index];
  }

  public static void main(String[] args) {
    Shape none = opaque(null);
    Shape some = opaque(new Square());
    Square noSquare = opaque(null);
    show(() -> none.scaled(say("argument"))); // inlined scaled
    show(() -> effects);
    show(() -> some.scaled(say("argument"))); // inlined scaled
    show(() -> none.sides()); // inlined sides
    show(() -> none.corners()); // inlined corners
    show(() -> some.corners()); // inlined corners
    show(() -> noSquare.side()); // inlined side
    show(() -> noSquare.forgiving()); // inlined forgiving
    show(() -> lines(opaque(5))); // inlined lines
    show(
        () -> {
          int sum = lines(0); // inlined lines
          return sum / (lines(0) - 1); // inlined lines
        });
  }
}
