/** A guard initializes none of the classes that it tests for. */
public class Initialization {
  static int say(String name) {
    System.out.println("initializing " + name);
    return name.length();
  }

  static class One implements Shape {
    static final int AREA = say("one");

    public int area() {
      return AREA;
    }
  }

  static class Two extends One {
    static final int UNUSED = say("two");
  }

  static class Three extends One {
    static final int UNUSED = say("three");
  }

  static class Host {
    static final int OFFSET = say("host") + measure(() -> 1);

    static int measure(Shape shape) {
      return shape.area(); // guard lazy bound
    }
  }

  public static void main(String[] args) {
    if (Case.isTraining()) {
      Shape[] shapes = {new One(), new Two(), new Three()};
      Case.heat(i -> Host.measure(shapes[i % 3]));
    } else {
      Case.show(() -> Host.measure(() -> Host.OFFSET));
      Case.show(() -> Host.measure(new Three()));
    }
  }
}
