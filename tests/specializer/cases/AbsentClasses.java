import java.util.*;

/** Two tested classes cannot be loaded in production: one is gone, and so is the other's parent. */
public class AbsentClasses {
  static class Orphan extends OptionalShape {}

  static int guarded(Shape shape) {
    return shape.area(); // guard lazy bound plain
  }

  static int cloned(Shape shape) {
    return shape.area() + shape.area() + shape.area(); // clone lazy bound plain
  }

  public static void main(String[] args) throws Exception {
    List<Shape> shapes = new ArrayList<>(List.of(new Shape.Circle(), new Shape.Square()));
    for (String name : List.of("OptionalShape", "AbsentClasses$Orphan")) {
      try {
        shapes.add((Shape) Class.forName(name).getDeclaredConstructor().newInstance());
      } catch (ClassNotFoundException | NoClassDefFoundError absent) {
        System.out.println(absent);
      }
    }
    Case.heat(i -> guarded(shapes.get(i % shapes.size())) + cloned(shapes.get(i % shapes.size())));
  }
}

class OptionalShape implements Shape {
  public int area() {
    return 50;
  }
}
