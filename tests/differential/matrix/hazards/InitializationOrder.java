// Row: Class initialization
// Shows: returns

/**
 * No receiver's class is initialized before its time, and the cell's is even if no cell is made.
 */
public class Hazard extends Trial {
  void provoke() {
    show(1, new D(), 1);
    showAll(1);
  }
}

public final class Cell {
  public static int mark = Log.note(10);
  public int value;

  public Cell(int value) {
    this.value = value;
  }
}

class A implements Task {
  static int mark = Log.note(11);

  public int run(Cell cell) {
    return Log.note(cell.value) + Lazy.twice(Log.note(2));
  }
}

class B extends A {
  static int mark = Log.note(12);
}

class Lazy {
  static int mark = Log.note(13);

  static int twice(int n) {
    return 2 * Log.note(n);
  }
}
