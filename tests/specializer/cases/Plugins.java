import java.io.InputStream;
import java.lang.ref.WeakReference;

/** A child loader's class is tested by name, beside lambdas, and the loader is still collected. */
public class Plugins {
  public static class Plugin implements Shape {
    public int area() {
      return 11;
    }
  }

  static class Loader extends ClassLoader {
    Shape plugin() throws Exception {
      try (InputStream in = getResourceAsStream("Plugins$Plugin.class")) {
        byte[] bytes = in.readAllBytes();
        return (Shape) defineClass(null, bytes, 0, bytes.length).getConstructor().newInstance();
      }
    }
  }

  static int measure(Shape shape) {
    return shape.area(); // guard lazy learned name
  }

  static WeakReference<?> deploy() throws Exception {
    Loader loader = new Loader();
    Shape plugin = loader.plugin();
    Shape[] shapes = {plugin, plugin, new Shape.Circle(), () -> 5};
    Case.heat(i -> measure(shapes[i % 4]));
    return new WeakReference<>(loader);
  }

  public static void main(String[] args) throws Exception {
    Case.showCollected(deploy());
  }
}
