/** In the copy for one class, the program's own test for another never passes. */
public class DeadBranch {
  static final class Dot implements Shape {
    public int area() {
      return 1;
    }
  }

  static int measure(Shape[] shapes, int i) {
    Shape shape = shapes[i];
    int sum = shape.area() + shape.area(); // region lazy bound
    if (shape instanceof Dot) {
      sum *= 5;
    }
    return sum + shape.area(); // region lazy bound
  }

  public static void main(String[] args) {
    Shape[] shapes = Shape.all();
    Case.heat(i -> measure(shapes, i % 3));
    if (!Case.isTraining()) {
      Case.show(() -> measure(new Shape[] {new Dot()}, 0));
    }
  }
}
