import java.util.function.IntSupplier;

/** After each call: its state with no profile, its state with one, and the profile's targets. */
public class Extant {
  public interface Shape {
    int area();
  }

  public static class Circle implements Shape {
    public int area() {
      return 3;
    }

    final int corners() {
      return 0;
    }
  }

  public static class Square implements Shape {
    public int area() {
      return 4;
    }
  }

  public static class Unused implements Shape {
    public int area() {
      return 5;
    }
  }

  interface Unimplemented {
    int size();
  }

  sealed interface Bit permits Zero, One {
    int value();
  }

  record Zero(int value) implements Bit {}

  record One(int value) implements Bit {}

  static final Shape CONSTANT = new Circle();
  public Shape open = new Circle();
  final Shape fixed = new Square();

  static Shape make() {
    return new Square();
  }

  static Shape same(Shape shape) {
    return shape;
  }

  public Shape overridable() {
    return new Square();
  }

  public static int anyCaller(Shape shape) {
    return shape.area(); // conditional, conditional: Circle Square
  }

  private static int knownCallers(Shape shape) {
    return shape.area(); // extant, extant: Circle
  }

  private static int escapesAsHandle(Shape shape) {
    return shape.area(); // conditional, conditional: Circle Square
  }

  int run(boolean never, Bit bit, Circle circle, Unimplemented nothing) {
    Shape either = never ? new Circle() : new Square();
    Shape maybeUnused = never ? new Unused() : new Circle();
    Shape unused = new Unused();
    Shape overridable = overridable(); // conditional, conditional: Extant
    IntSupplier lambda = () -> 1;
    java.util.function.ToIntFunction<Shape> handle = Extant::escapesAsHandle;
    String.valueOf(handle);
    int sum = knownCallers(new Circle()) + escapesAsHandle(new Circle()) + anyCaller(circle);
    sum += either.area(); // extant, extant: Circle Square
    sum += maybeUnused.area(); // extant, conditional: Circle
    sum += never ? unused.area() : 0; // extant, non-extant:
    sum += make().area(); // extant, extant: Square
    sum += same(new Circle()).area(); // extant, extant: Circle
    sum += overridable.area(); // conditional, conditional: Circle Square
    sum += CONSTANT.area(); // extant, extant: Circle
    sum += fixed.area(); // extant, extant: Square
    sum += open.area(); // conditional, conditional: Circle Square
    sum += circle.area(); // conditional, conditional: Circle
    sum += circle.corners(); // extant, extant: Circle
    sum += bit.value(); // extant, conditional: One
    sum += lambda.getAsInt(); // extant, extant: Extant
    sum += "text".length(); // extant, extant: String
    return never ? nothing.size() : sum; // non-extant, non-extant:
  }

  public static void main(String[] args) {
    new Extant().run(false, new One(1), new Circle(), null); // extant, extant: Extant
  }
}
