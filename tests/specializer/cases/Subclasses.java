import java.lang.reflect.Proxy;
import java.util.List;

/** A subclass of a tested class loads late, and a proxy stands in for the interface. */
public class Subclasses {
  static int guarded(Shape shape) {
    return shape.area(); // guard lazy bound
  }

  static int cloned(Object shape) {
    Shape cast = (Shape) shape;
    return cast.area()
        + cast.scaled(2)
        + cast.scaled(guarded(List.of(cast).get(0))); // clone lazy bound
  }

  public static void main(String[] args) throws Exception {
    Shape[] shapes = Shape.all();
    Case.heat(i -> cloned(shapes[i % 3]));
    if (!Case.isTraining()) {
      Class<?>[] interfaces = {Shape.class};
      ClassLoader loader = Shape.class.getClassLoader();
      Case.show(() -> cloned(Class.forName("LateCircle").getDeclaredConstructor().newInstance()));
      Case.show(() -> cloned(Proxy.newProxyInstance(loader, interfaces, (p, m, a) -> 77)));
      Case.show(() -> cloned("no shape"));
    }
  }
}

class LateCircle extends Shape.Circle {
  @Override
  public int area() {
    return 1000;
  }
}
