// specialize: c2
/** A value that is defined before a loop is tested once, and the loop is copied. */
class Versioned {
  static int total(Shape[] shapes, int which) {
    Shape shape = shapes[which];
    int sum = 0;
    for (int n = 0; n < 20; n++) sum += shape.area();
    return sum;
  }

  static void run() {
    Shape[] shapes = Shape.all();
    Case.heat(i -> total(shapes, i % 3));
  }
}
