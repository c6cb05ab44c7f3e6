import java.io.*;
import java.util.Base64;
import java.util.function.IntSupplier;

/** Equal streams hold equal version numbers, so each side can read what the other wrote. */
public class Serialization {
  static class NoInitializer implements Serializable {
    int measure(Shape shape) {
      return shape.area() + shape.area() + shape.area(); // clone lazy bound
    }
  }

  static class WithInitializer implements Serializable {
    static int[] table = {1};

    int measure(Shape shape) {
      return shape.area(); // guard lazy bound
    }
  }

  static class WithVersion implements Serializable {
    private static final long serialVersionUID = 7;

    int measure(Shape shape) {
      return shape.area(); // guard lazy bound
    }
  }

  static IntSupplier supplier(Shape shape) {
    int area = shape.area() + shape.area() + shape.area(); // region lazy bound
    return (IntSupplier & Serializable) () -> area;
  }

  static Object roundTrip(Object value) throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    System.out.println(Base64.getEncoder().encodeToString(bytes.toByteArray()));
    return new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
  }

  public static void main(String[] args) throws Exception {
    Shape[] shapes = Shape.all();
    Case.heat(i -> new NoInitializer().measure(shapes[i % 3]));
    Case.heat(i -> new WithInitializer().measure(shapes[i % 3]));
    Case.heat(i -> new WithVersion().measure(shapes[i % 3]));
    Case.heat(i -> supplier(shapes[i % 3]).getAsInt());
    roundTrip(new Object[] {new NoInitializer(), new WithInitializer(), new WithVersion()});
    System.out.println(((IntSupplier) roundTrip(supplier(shapes[0]))).getAsInt());
  }
}
