// Row: Two loaders, one class name
// Refused: direct, by two-loaders
// Shows: returns

import harness.Loader;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * A child loader has its own sites, A and count. Its B and C are the parent's, with the parent's A.
 */
public class Hazard extends Trial implements BiConsumer<Site, Task> {
  @SuppressWarnings("unchecked")
  void provoke() throws Exception {
    Loader own = (Loader) getClass().getClassLoader();
    own.loadAll();
    Loader child = own.child(List.of("Hazard", "Trial", "Sites", "Shared", "A", "Count"));
    showAll(1);
    Object twin = child.loadClass(getClass().getName()).getConstructor().newInstance();
    ((BiConsumer<Site, Task>) twin).accept(site, new A());
    show(0, (Task) child.loadClass(A.class.getName()).getConstructor().newInstance(), 1);
  }

  public void accept(Site next, Task foreign) {
    site = next;
    sites = new Sites();
    shared = new Shared();
    showAll(1);
    show(0, foreign, 1);
  }
}

public class Count {
  public static int runs;
}

public class A implements Task {
  public int own;

  public int run(Cell cell) {
    return cell.value += ++Count.runs + own++;
  }
}

public class B extends A {}

public class C extends A {}

public class D implements Task {
  public int run(Cell cell) {
    return cell.value *= ++Count.runs;
  }
}
