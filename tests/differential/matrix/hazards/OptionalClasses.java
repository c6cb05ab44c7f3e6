// Row: Optional dependencies
// Shows: NoClassDefFoundError

/** Production lacks the parents of C and D, and a class that A uses at times. */
public class Hazard extends Trial {
  void provoke() {
    for (int kind = 0; kind < 3; kind++) {
      show(kind, new B(), kind);
    }
  }
}

class A implements Task {
  public int run(Cell cell) {
    return cell.value == 2 ? OptionalTool.size : cell.value + 2;
  }
}

public class OptionalTool {
  public static int size;
}

class OptionalA extends A {}

class C extends OptionalA {}

class OptionalTask {}

class D extends OptionalTask implements Task {
  public int run(Cell cell) {
    return cell.value *= 3;
  }
}
