import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.nio.charset.StandardCharsets;

/** The program defines a patched class itself, which fails if a guard has already loaded it. */
public class Patching {
  public static class Patched implements Shape {
    public int area() {
      return "first version".hashCode();
    }
  }

  static int measure(Shape shape) {
    return shape.area(); // guard lazy
  }

  public static void main(String[] args) throws Exception {
    System.out.println(measure(new Shape.Line()));
    try (InputStream in = Patching.class.getResourceAsStream("Patching$Patched.class")) {
      String text = new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
      byte[] bytes = text.replace("first", "other").getBytes(StandardCharsets.ISO_8859_1);
      Object patched = MethodHandles.lookup().defineClass(bytes).getConstructor().newInstance();
      Shape[] shapes = {(Shape) patched, new Shape.Circle(), new Shape.Square()};
      Case.heat(i -> measure(shapes[i % 3]));
    }
  }
}
