// specialize: c2
/** A test that fails makes the JVM search, and one that always passes does not. */
class Failing {
  static int isShape(Object value) {
    return value instanceof Shape ? 1 : 0;
  }

  static int isText(Object value) {
    return value instanceof CharSequence ? 1 : 0;
  }

  static void run() {
    Object[] values = {"text", 1.5};
    Case.heat(i -> isShape(values[i % 2]) + isText(values[0]));
  }
}
