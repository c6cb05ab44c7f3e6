public class NullReceiver {
  static int loud(int value) {
    System.out.println("argument " + value);
    return value;
  }

  static int guarded(Shape shape, boolean loud) {
    return shape.scaled(loud ? loud(2) : 2); // guard lazy bound
  }

  static int cloned(Shape shape, boolean loud) {
    int first = loud ? loud(1) : 1;
    for (int i = 0; i < 3; i++) {
      first += shape.scaled(loud ? loud(i) : i); // clone lazy bound
    }
    return first;
  }

  public static void main(String[] args) {
    Shape[] shapes = Shape.all();
    Case.heat(i -> guarded(shapes[i % 3], false) + cloned(shapes[i % 3], false));
    if (!Case.isTraining()) {
      Case.show(() -> guarded(null, true));
      Case.show(() -> cloned(null, true));
    }
  }
}
