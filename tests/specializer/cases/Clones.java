/** Where a clone is made and where it is not, also beside overloads. */
public class Clones {
  static class Parent {
    int overloaded(Shape shape, short a, short b) {
      return -1;
    }
  }

  static class Child extends Parent {
    int overloaded(Shape shape) {
      return shape.area() + shape.area() + shape.area(); // clone lazy bound
    }

    int overloaded(Shape shape, short a) {
      return shape.area() + shape.area() + shape.area() + a; // clone lazy bound
    }
  }

  static double loopAtStart(long count, double sum, Shape shape) {
    while (count-- > 0) {
      sum += shape.area(); // region lazy bound
    }
    return sum;
  }

  static int reassigned(Shape shape, Shape next) {
    int sum = 0;
    for (int i = 0; i < 8; i++, shape = next) {
      sum += shape.area(); // guard lazy bound
    }
    return sum;
  }

  static int withGuardInside(Shape shape, Shape[] others, int i) {
    int own = shape.area() + shape.area() + shape.area(); // clone lazy bound
    return own + others[i / 3 % 3].area(); // guard lazy bound
  }

  static int recursive(Shape shape, int depth) {
    int own = shape.area() + shape.area() + shape.area(); // region lazy bound
    return depth == 0 ? own : own + recursive(shape, depth - 1);
  }

  public static void main(String[] args) {
    Shape[] s = Shape.all();
    Child child = new Child();
    Case.heat(i -> child.overloaded(s[i % 3]) + child.overloaded(s[i % 3], (short) 1));
    Case.heat(i -> (int) loopAtStart(5, 0.5, s[i % 3]) + reassigned(s[i % 3], s[(i + 1) % 3]));
    Case.heat(i -> withGuardInside(s[i % 3], s, i) + recursive(s[i % 3], 1));
    System.out.println(child.overloaded(s[0], (short) 1, (short) 2));
  }
}
