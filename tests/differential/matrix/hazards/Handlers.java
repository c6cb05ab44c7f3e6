// Row: Handlers in inlined code
// Shows: NegativeArraySizeException

/** An exception ends in the callee's handler, in the site's, or in neither. */
public class Hazard extends Trial {
  void provoke() {
    for (int value = -1; value < 4; value++) {
      showAll(value);
    }
  }
}

class A implements Task {
  public int run(Cell cell) {
    try {
      return (new int[cell.value * 2])[2 / cell.value * (cell.value - 1) * 2];
    } catch (ArithmeticException inner) {
      return 77;
    } finally {
      Log.note(5);
    }
  }
}

class D implements Task {
  public int run(Cell cell) {
    try {
      return (new int[2])[cell.value];
    } catch (ArrayIndexOutOfBoundsException inner) {
      return 88;
    }
  }
}
