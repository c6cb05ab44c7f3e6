/** Arguments of every width, over operands and unconstructed objects, under handlers. */
public class Operands {
  interface Mixer {
    default long none() {
      return id();
    }

    default long wide(long a) {
      return a / id();
    }

    default double pair(String a, float b) {
      return a.length() + b * id();
    }

    default String many(int a, double b, Object c, long d, int[] e) {
      return e[a] * id() + " " + b + c + d;
    }

    int id();
  }

  record A(int id) implements Mixer {}

  record B(int id) implements Mixer {}

  record C(int id) implements Mixer {}

  static class Base {
    final long value;

    Base(long value) {
      this.value = value;
    }
  }

  static class Derived extends Base {
    Derived(Mixer mixer) {
      super(mixer.none()); // guard lazy bound
    }
  }

  static String nested(Mixer[] m, int i) {
    try {
      try {
        return "" + (1L + new Base(2L + m[i].wide(100L)).value); // guard lazy bound
      } catch (ArithmeticException inner) {
        return "inner";
      }
    } catch (RuntimeException outer) {
      return "outer";
    }
  }

  static double pair(Mixer[] m, int i) {
    return 0.5 * m[i].pair("ab", 1.5f); // guard lazy bound
  }

  static String mix(Mixer[] m, int i) {
    String text = nested(m, i);
    try {
      text += pair(m, i);
      text += m[i].many(i % 4, 2.5, text, 7L, new int[] {1, 2, 3}); // guard lazy bound
    } catch (RuntimeException outer) {
      text += outer.getClass();
    } finally {
      text += "!";
    }
    return text + new Derived(m[i]).value;
  }

  public static void main(String[] args) {
    Mixer[] mixers = {new A(1), new B(2), new C(3), new A(4), new B(0), () -> 9, null};
    Case.heat(i -> mix(mixers, i % 3).hashCode());
    for (int i = 0; i < mixers.length && !Case.isTraining(); i++) {
      int at = i;
      Case.show(() -> mix(mixers, at));
    }
  }
}
