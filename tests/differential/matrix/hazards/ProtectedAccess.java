// Row: Private, protected and nestmate access; modules
// Other package: D Helper
// Shows: returns

/** The sites may call Task's method but not D's, which uses what only a subclass can. */
abstract class Task extends Helper {
  protected abstract int run(Cell cell);
}

public class Helper {
  protected static int step = 4;
}

class A extends Task {
  protected int run(Cell cell) {
    return cell.value += 2;
  }
}

public abstract class Open extends Task {}

public class D extends Open {
  protected int run(Cell cell) {
    return cell.value + step;
  }
}
