/** The shape of the paper's Figure 2: a loop on an object that is either made or loaded. */
public class LoadedOrMade {
  static Runnable meanwhile = () -> {};

  public static int measure(String name, int times) {
    Shape shape;
    if (name == null) {
      shape = new Shape.Circle();
    } else {
      shape = Case.load(name);
    }
    int sum = 0;
    for (int i = 0; i < times; i++) {
      sum += shape.area(); // region branch lazy bound
      meanwhile.run();
    }
    return sum;
  }

  public static void main(String[] args) {
    String[] names = {null, "Shape$Square", "Shape$Line"};
    Case.heat(i -> measure(names[i % 3], 12));
    if (!Case.isTraining()) {
      meanwhile =
          () -> {
            meanwhile = () -> {};
            System.out.println(measure("LateRing", 2));
          };
      System.out.println(measure(null, 3));
      System.out.println(measure("LateRing", 3));
    }
  }
}

class LateRing extends Shape.Circle {
  public int area() {
    return 1000;
  }
}
