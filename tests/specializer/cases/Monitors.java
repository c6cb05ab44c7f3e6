/** A clone runs under the original's monitor, which an exception releases. */
public class Monitors {
  abstract static class Account {
    volatile boolean isOpen = true;

    abstract int fee();

    synchronized int charge(int divisor) {
      int total = fee() + fee() + fee(); // clone lazy bound
      return Thread.holdsLock(this) ? total / divisor : -1;
    }

    int await() {
      int fees = 0;
      do {
        fees |= fee() | fee() | fee(); // clone lazy bound
      } while (isOpen && !Case.isTraining());
      return fees;
    }
  }

  static class A extends Account {
    int fee() {
      return 1;
    }
  }

  static class B extends Account {
    synchronized int fee() {
      return 2;
    }
  }

  static class C extends Account {
    int fee() {
      return 3;
    }
  }

  static synchronized int locked(Shape shape, Object lock) {
    synchronized (lock) {
      int total = shape.area() + shape.area() + shape.area(); // clone lazy bound
      return Thread.holdsLock(Monitors.class) && Thread.holdsLock(lock) ? total : -1;
    }
  }

  public static void main(String[] args) throws Exception {
    Account[] accounts = {new A(), new B(), new C()};
    Shape[] shapes = Shape.all();
    Case.heat(i -> accounts[i % 3].charge(1) + locked(shapes[i % 3], shapes));
    if (Case.isTraining()) {
      Case.heat(i -> accounts[i % 3].await());
      return;
    }
    Case.show(() -> accounts[0].charge(0));
    Case.show(() -> locked(null, shapes));
    System.out.println(Thread.holdsLock(accounts[0]) || Thread.holdsLock(shapes));
    Thread waiter = new Thread(() -> System.out.println(accounts[0].await()));
    waiter.start();
    Thread.sleep(200);
    accounts[0].isOpen = false;
    waiter.join();
  }
}
