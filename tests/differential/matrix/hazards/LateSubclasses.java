// Row: Late subclasses, proxies, mocks
// Untouchable: direct, since its proof lists every class that the receiver can have
// Shows: returns

import java.lang.reflect.Proxy;

public class Hazard extends Trial {
  void provoke() {
    show(0, new A(), 1);
    show(0, (Task) Log.load(this, getClass().getPackageName() + ".LateTask"), 1);
    Class<?>[] types = {Task.class};
    show(0, (Task) Proxy.newProxyInstance(Task.class.getClassLoader(), types, (p, m, a) -> 77), 1);
    show(0, cell -> (Log.kept = cell).hashCode() * 0, 1);
    System.out.println(((Cell) Log.kept).value);
  }
}

public class LateTask extends A {
  public int run(Cell cell) {
    return 1000;
  }
}
