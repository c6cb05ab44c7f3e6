import java.lang.ref.WeakReference;

/** A guard or a clone keeps neither the receiver nor an argument alive. */
public class Garbage {
  interface Sink {
    default WeakReference<?>[] take(Object first, long second, Object third) {
      return new WeakReference<?>[] {new WeakReference<>(this), new WeakReference<>(third)};
    }
  }

  static class A implements Sink {}

  static class B implements Sink {}

  static class C implements Sink {}

  static Sink sink(int i) {
    return i % 3 == 0 ? new A() : i % 3 == 1 ? new B() : new C();
  }

  static int survivors(int i, boolean collect) {
    WeakReference<?>[] taken = sink(i).take("", 2, new Object()); // guard lazy bound
    if (!collect) {
      return 0;
    }
    System.gc();
    return (taken[0].get() == null ? 0 : 1) + (taken[1].get() == null ? 0 : 1);
  }

  static int walk(Shape shape, Object head, boolean collect) {
    WeakReference<?> dropped = new WeakReference<>(head);
    head = null;
    int sum = shape.area() + shape.area() + shape.area(); // region lazy bound
    if (collect) {
      System.gc();
      System.out.println("collected " + (dropped.get() == null));
    }
    return sum;
  }

  public static void main(String[] args) {
    Shape[] shapes = Shape.all();
    walk(shapes[0], new Object(), !Case.isTraining());
    Case.heat(i -> walk(shapes[i % 3], shapes, false));
    System.out.println(survivors(0, !Case.isTraining()));
    Case.heat(i -> survivors(i, false));
  }
}
