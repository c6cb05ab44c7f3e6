// Row: Two loaders, one class name
// Refused: direct, by loaders
// Shows: IllegalAccessError

import harness.Loader;
import java.util.List;
import java.util.function.BiConsumer;

/** A child loader has its own sites, which may call the public overrides but not Task's method. */
public class Hazard extends Trial implements BiConsumer<Site, Task> {
  @SuppressWarnings("unchecked")
  void provoke() throws Exception {
    Loader own = (Loader) getClass().getClassLoader();
    own.loadAll();
    Loader child = own.child(List.of("Hazard", "Trial", "Sites", "Shared"));
    Object twin = child.loadClass(getClass().getName()).getConstructor().newInstance();
    ((BiConsumer<Site, Task>) twin).accept(site, new A());
  }

  public void accept(Site next, Task task) {
    site = next;
    sites = new Sites();
    shared = new Shared();
    show(0, task, 1);
  }
}

public abstract class Task {
  abstract int run(Cell cell);
}

public class A extends Task {
  public int run(Cell cell) {
    return cell.value += 2;
  }
}

public class B extends A {}

public class C extends A {}

public class D extends Task {
  public int run(Cell cell) {
    return cell.value *= 3;
  }
}
