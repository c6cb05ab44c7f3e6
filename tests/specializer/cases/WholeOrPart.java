/**
 * The shape of the paper's Figure 3. One callee keeps its argument, so its callers can test for it.
 * The other may replace it, so only its own code can.
 */
public class WholeOrPart {
  public int both(Shape shape, String name) {
    int sum = 0;
    for (int i = 0; i < 8; i++) {
      sum += whole(shape, i);
    }
    return sum + part(shape, name);
  }

  private int whole(Shape shape, int factor) {
    return factor * shape.area(); // clone caller bound
  }

  private int part(Shape shape, String name) {
    if (name != null) {
      shape = Case.load(name);
    }
    int first = shape.area(); // region lazy bound
    return first * shape.area(); // region lazy bound
  }

  public static void main(String[] args) {
    Shape[] shapes = Shape.all();
    WholeOrPart host = new WholeOrPart();
    Case.heat(i -> host.both(shapes[i % 3], null));
    if (!Case.isTraining()) {
      System.out.println(host.both(shapes[1], "LateTile"));
      System.out.println(host.both(Case.load("LateTile"), null));
      System.out.println(host.both(Case.load("LateTile"), "Shape$Square"));
    }
  }
}

class LateTile extends Shape.Square {
  public int area() {
    return 1000;
  }
}
