// What each program of the matrix has, unless it declares a class of the same name itself.

import harness.Matrix.Site;
import java.util.function.Consumer;
import lib.Log;

/** One method for each rewrite, in the shape that makes the planner choose it. */
public class Sites {
  /*Members*/

  /*Modifiers*/ int atGuard(Task[] tasks, Cell cell) {
    /*First*/
    try {
      return cell.value + tasks[0].run(Trial.passing(cell)) + cell.value;
    } catch (IndexOutOfBoundsException outer) {
      return -1;
    }
  }

  /*Modifiers*/ int atRegion(Task[] tasks, Cell cell) {
    /*First*/
    Task task = tasks[0];
    try {
      return cell.value + task.run(Trial.passing(cell)) + task.run(cell) + cell.value;
    } catch (IndexOutOfBoundsException outer) {
      return -1;
    }
  }

  /*Modifiers*/ int atClone(Task task, Cell cell) {
    /*First*/
    try {
      return cell.value + task.run(Trial.passing(cell)) + task.run(cell) + cell.value;
    } catch (IndexOutOfBoundsException outer) {
      return -1;
    }
  }

  int toShared(Shared shared, Task[] tasks, Cell cell) {
    Task task = tasks[0];
    int sum = 0;
    for (int i = 0; i < 6; i++) {
      sum += shared.atShared(task, cell);
    }
    return sum;
  }

  /*Modifiers*/ int atDirect(int kind, Cell cell) {
    /*First*/
    Task task = kind == 0 ? (Task) new A() : kind == 1 ? new B() : kind == 2 ? new C() : null;
    try {
      return cell.value + task.run(Trial.passing(cell)) + cell.value;
    } catch (IndexOutOfBoundsException outer) {
      return -1;
    }
  }

  /*Modifiers*/ int atInlined(Task[] tasks, Cell cell) {
    /*First*/
    try {
      return cell.value + tasks[0].run(Trial.passing(cell)) + cell.value;
    } catch (IndexOutOfBoundsException outer) {
      return -1;
    }
  }

  /*Modifiers*/ int atReplaced(Task[] tasks, int value) {
    /*First*/
    Task task = tasks[0];
    Cell cell = new Cell(Log.note(value));
    try {
      return cell.value + task.run(cell) + cell.value;
    } catch (IndexOutOfBoundsException outer) {
      return -1;
    }
  }
}

public class Shared {
  /*Members*/

  public final /*Modifiers*/ int atShared(Task task, Cell cell) {
    /*First*/
    try {
      return cell.value + task.run(Trial.passing(cell)) + cell.value;
    } catch (IndexOutOfBoundsException outer) {
      return -1;
    }
  }
}

/** Trains one site on A to D. In production it provokes the hazard there. */
public abstract class Trial implements Consumer<Site> {
  static Site site;
  static Sites sites;
  static Shared shared;

  abstract void provoke() throws Exception;

  static Cell passing(Cell cell) {
    Log.note(-1);
    return cell;
  }

  void makeHosts() throws Exception {
    sites = make(Sites.class);
    shared = make(Shared.class);
  }

  private static <T> T make(Class<T> type) throws Exception {
    return type.isEnum() ? type.getEnumConstants()[0] : type.getConstructor().newInstance();
  }

  static Task task(int kind) {
    return (Task)
        (kind == 0 ? (Object) new A() : kind == 1 ? new B() : kind == 2 ? new C() : new D());
  }

  public void accept(Site next) {
    site = next;
    try {
      makeHosts();
      if (Log.training == 0) {
        provoke();
        return;
      }
      Task[] tasks = {task(0), task(1), task(2), task(3)};
      for (int i = 0; i < 1200; i++) {
        call(i % 3, tasks[i % 4], 1);
      }
    } catch (Exception failure) {
      throw new IllegalStateException(failure);
    }
  }

  /** The direct call makes its own receiver: A, B, C or null, by its `kind`. */
  static int call(int kind, Task task, int value) {
    Task[] tasks = {task};
    Cell cell = site == Site.REPLACED ? null : new Cell(value);
    Log.kept = cell;
    if (site == Site.GUARD) return sites.atGuard(tasks, cell);
    if (site == Site.REGION) return sites.atRegion(tasks, cell);
    if (site == Site.CLONE) return sites.atClone(tasks[0], cell);
    if (site == Site.SHARED) return sites.toShared(shared, tasks, cell);
    if (site == Site.DIRECT) return sites.atDirect(kind, cell);
    if (site == Site.INLINED) return sites.atInlined(tasks, cell);
    return sites.atReplaced(tasks, value);
  }

  static void show(int kind, Task task, int value) {
    try {
      System.out.println("returns " + call(kind, task, value) + " after " + Log.hash);
    } catch (RuntimeException | LinkageError thrown) {
      int line = 0;
      for (StackTraceElement frame : thrown.getStackTrace()) {
        boolean isSite = harness.Added.methodOf(frame).matches("(at|to)[A-Z].*");
        line = line == 0 && isSite ? frame.getLineNumber() : line;
      }
      System.out.println(thrown.getClass().getName() + " on line " + line + " after " + Log.hash);
    }
  }

  static void showAll(int value) {
    for (int kind = 0; kind < 4; kind++) {
      show(kind % 3, task(kind), value);
    }
  }
}

public class Hazard extends Trial {
  void provoke() {
    showAll(0);
  }
}

public interface Task {
  int run(Cell cell);
}

public final class Cell {
  public int value;

  public Cell(int value) {
    this.value = value;
  }
}

class A implements Task {
  public int run(Cell cell) {
    return Log.note(cell.value += 2);
  }
}

class B extends A {}

class C extends A {}

class D implements Task {
  public int run(Cell cell) {
    return Log.note(cell.value *= 3);
  }
}
