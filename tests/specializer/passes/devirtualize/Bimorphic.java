// specialize: c2
/** C2 devirtualizes a call that sees two classes by itself. */
class Bimorphic {
  static int area(Shape shape) {
    return shape.area();
  }

  static void run() {
    Shape[] shapes = Shape.all();
    Case.heat(i -> area(shapes[i % 2]));
  }
}
