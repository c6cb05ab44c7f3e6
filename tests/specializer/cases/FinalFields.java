import java.lang.reflect.Field;

/** A final field is read during construction, and after a reflective write. */
public class FinalFields {
  abstract static class Base {
    final int early;

    Base() {
      early = size() + size() + size(); // guard lazy bound
    }

    abstract int size();
  }

  static class A extends Base {
    final int size = Integer.parseInt("5");

    int size() {
      return size;
    }
  }

  static class B extends A {}

  static class C extends A {
    int size() {
      return 1;
    }
  }

  static int twice(Base base, Runnable between) {
    int before = base.size() + base.size(); // region lazy bound
    between.run();
    return before * 100 + base.size(); // region lazy bound
  }

  static void overwrite(A object) {
    try {
      Field size = A.class.getDeclaredField("size");
      size.setAccessible(true);
      size.setInt(object, 9);
    } catch (ReflectiveOperationException unexpected) {
      throw new AssertionError(unexpected);
    }
  }

  public static void main(String[] args) {
    Case.heat(i -> twice(i % 3 == 0 ? new A() : i % 3 == 1 ? new B() : new C(), () -> {}));
    A object = new B();
    System.out.println(object.early + " " + twice(object, () -> overwrite(object)));
  }
}
