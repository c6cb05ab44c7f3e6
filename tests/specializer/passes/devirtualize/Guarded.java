// specialize: c2
/** One call gets a chain of lazy tests, and stays as the fallback. */
class Guarded {
  static int area(Shape shape) {
    return shape.area();
  }

  static void run() {
    Shape[] shapes = Shape.all();
    Case.heat(i -> area(shapes[i % 3]));
  }
}
