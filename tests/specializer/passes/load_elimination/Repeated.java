// specialize: c2 loads
/** A second load goes, unless a call that may write the field comes in between. */
class Repeated {
  int x = 3;

  int square() {
    return x * x;
  }

  int around(Shape shape) {
    return x + shape.area() + x;
  }

  static void run() {
    Repeated own = new Repeated();
    Shape shape = new Shape.Circle();
    Case.heat(i -> own.square() + own.around(shape));
  }
}
