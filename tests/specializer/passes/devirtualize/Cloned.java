// specialize: c2
/** A parameter that several calls dispatch on is tested at the entry, before a clone. */
class Cloned {
  static int twice(Shape shape) {
    return shape.area() + shape.area();
  }

  static void run() {
    Shape[] shapes = Shape.all();
    Case.heat(i -> twice(shapes[i % 3]));
  }
}
