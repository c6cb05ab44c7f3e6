// Row: Private, protected and nestmate access; modules
// Refused: inlined replaced, by access
// Shows: returns

/** The callees use a private field, and a nestmate's. */
class A implements Task {
  private int step = 2;

  public int run(Cell cell) {
    return cell.value += step;
  }
}

class D implements Task {
  static class Nested {
    private static int step = 3;
  }

  public int run(Cell cell) {
    return cell.value += Nested.step;
  }
}
