import java.io.InputStream;
import java.lang.ref.WeakReference;
import java.nio.charset.StandardCharsets;

/** A second loader defines a tested class with other code, and is collected afterwards. */
public class TwoLoaders {
  public static class Twin implements Shape {
    public int area() {
      return "first twin".hashCode();
    }
  }

  interface InInterface {
    static int measure(Shape shape) {
      return shape.area(); // guard literal bound
    }
  }

  static int measure(Shape shape) {
    return shape.area(); // guard lazy bound
  }

  static class Loader extends ClassLoader {
    Class<?> twin() throws Exception {
      try (InputStream in = getResourceAsStream("TwoLoaders$Twin.class")) {
        String text = new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
        byte[] bytes = text.replace("first", "other").getBytes(StandardCharsets.ISO_8859_1);
        return defineClass(null, bytes, 0, bytes.length);
      }
    }
  }

  static WeakReference<?> useTwin() throws Exception {
    Loader loader = new Loader();
    Shape twin = (Shape) loader.twin().getConstructor().newInstance();
    System.out.println(measure(twin) + " " + InInterface.measure(twin));
    return new WeakReference<>(loader);
  }

  public static void main(String[] args) throws Exception {
    Shape[] shapes = {new Twin(), new Shape.Circle(), new Shape.Square()};
    Case.heat(i -> measure(shapes[i % 3]) + InInterface.measure(shapes[i % 3]));
    if (!Case.isTraining()) {
      Case.showCollected(useTwin());
    }
  }
}
