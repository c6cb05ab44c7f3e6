/** The shapes of the paper's section 5: tests that others stand in for, and a linked list. */
public class Surrogates {
  static final class Dot implements Shape {
    public int area() {
      return 1;
    }
  }

  public static class Link {
    private Link next;

    public int weight() {
      return 1;
    }
  }

  static class Heavy extends Link {
    public int weight() {
      return 5;
    }
  }

  static class Light extends Link {
    public int weight() {
      return 0;
    }
  }

  static int byBranch(boolean isSmall, Shape[] shapes, int i) {
    Shape shape = isSmall ? new Dot() : shapes[i % shapes.length];
    return shape.area(); // region branch lazy bound
  }

  static int byCheck(Shape[] shapes, int i) {
    Shape shape = shapes[i % shapes.length];
    int sign = shape instanceof Dot ? -1 : 1;
    return sign * shape.area(); // region branch lazy bound
  }

  static int throughCopies(Object[] things, int i) {
    Object thing = things[i % things.length];
    Shape shape = (Shape) thing;
    Shape same = shape;
    int first = same.area(); // region lazy bound
    return first + ((Shape) thing).area(); // region lazy bound
  }

  static int partlyRedundant(Shape[] shapes, int i) {
    Shape shape = shapes[i % shapes.length];
    if (i % 5 == 0) {
      return 0;
    }
    int sum = 0;
    if (i % 7 != 0) {
      sum += shape.area(); // region lazy bound
    }
    return sum + shape.area(); // region lazy bound
  }

  static int seldom(Shape shape, int i) {
    if (i % 4 != 0) {
      return 0;
    }
    int sum = 0;
    for (int step = 0; step < 20; step++) {
      sum += shape.area(); // region lazy bound
    }
    return sum;
  }

  public static int total(Link head) {
    int sum = 0;
    for (Link link = head; link != null; link = link.next) {
      sum += link.weight(); // guard lazy bound
    }
    return sum;
  }

  public static void main(String[] args) {
    Shape[] shapes = Shape.all();
    Shape[] withDot = {shapes[0], shapes[1], new Dot()};
    Link head = new Link();
    head.next = new Heavy();
    head.next.next = new Light();
    Case.heat(i -> byBranch(i % 4 == 0, shapes, i) + byCheck(withDot, i) + total(head));
    Case.heat(
        i -> throughCopies(shapes, i) + partlyRedundant(shapes, i) + seldom(shapes[i % 3], i));
    if (!Case.isTraining()) {
      Shape[] late = {Case.load("LateBlob"), null, new Dot()};
      for (int i = 0; i < 36; i++) {
        int n = i;
        Case.show(() -> byBranch(n % 4 == 0, late, n));
        Case.show(() -> byCheck(late, n) + throughCopies(late, n));
        Case.show(() -> partlyRedundant(late, n) + seldom(late[n % 3], n));
      }
      Case.<java.util.function.Consumer<Link>>load("LateLink").accept(head);
      System.out.println(total(head));
    }
  }
}

class LateBlob extends Shape.Circle {
  public int area() {
    return 1000;
  }
}

class LateLink extends Surrogates.Link implements java.util.function.Consumer<Surrogates.Link> {
  public void accept(Surrogates.Link head) {
    try {
      java.lang.reflect.Field next = Surrogates.Link.class.getDeclaredField("next");
      next.setAccessible(true);
      next.set(head, this);
    } catch (ReflectiveOperationException failure) {
      throw new IllegalStateException(failure);
    }
  }

  public int weight() {
    return 1000;
  }
}
