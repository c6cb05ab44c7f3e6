// Row: Final fields
// Shows: returns

import java.lang.reflect.Field;

/** The cell reads a final field before it is set, and reflection writes a receiver's. */
public class Hazard extends Trial {
  void provoke() throws Exception {
    A task = new A();
    show(0, task, 1);
    Field step = A.class.getDeclaredField("step");
    step.setAccessible(true);
    step.setInt(task, 500);
    show(0, task, 1);
  }
}

public final class Cell {
  public int value;
  final int early;
  final int late;

  public Cell(int value) {
    early = late();
    late = value + 40;
    this.value = value;
  }

  int late() {
    return late;
  }
}

class A implements Task {
  final int step;

  A() {
    step = Log.training + 2;
  }

  public int run(Cell cell) {
    return cell.early * 1000 + cell.late() + step;
  }
}
