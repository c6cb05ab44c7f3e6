import java.util.*;

/** Lambdas are recognised by learned names, and one that a method creates stays the same object. */
public class Lambdas {
  static final Set<Runnable> LISTENERS = new HashSet<>();

  static int guarded(Shape shape) {
    return shape.area(); // guard learned lazy
  }

  static int cloned(Shape shape) {
    return shape.area() + shape.area() + shape.area(); // clone learned lazy
  }

  static int creating(Shape shape) {
    LISTENERS.add(() -> {});
    return shape.area() + shape.area() + shape.area(); // region learned lazy
  }

  public static void main(String[] args) {
    Shape[] shapes = {() -> 1, () -> args.length, "four"::length, new Shape.Circle(), () -> 50};
    int count = Case.isTraining() ? 4 : 5;
    Case.heat(
        i -> {
          int at = count - 1 - i % count;
          return guarded(shapes[at]) + cloned(shapes[at]) + creating(shapes[at]);
        });
    System.out.println(LISTENERS.size());
  }
}
