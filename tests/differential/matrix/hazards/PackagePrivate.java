// Row: Package-private methods
// Other package: B C D
// Refused: direct, by loaders
// Shows: returns

/** B's method overrides nothing. D's does, through Opened. */
public abstract class Task {
  abstract int run(Cell cell);
}

public class A extends Task {
  int run(Cell cell) {
    return cell.value += 2;
  }
}

public class Opened extends A {
  public int run(Cell cell) {
    return cell.value + 30;
  }
}

public class B extends A {
  public int run(Cell cell) {
    return 1000;
  }
}

public class C extends B {}

public class D extends Opened {
  public int run(Cell cell) {
    return cell.value + 400;
  }
}
