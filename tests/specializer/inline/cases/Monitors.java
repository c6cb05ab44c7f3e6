import static lib.Check.opaque;
import static lib.Check.show;

/** The same monitor is held, and is released whatever happens. */
public class Monitors {
  static int total;
  int count;

  final synchronized int add(int step) {
    if (step > 100) {
      return -1;
    }
    return count += 10 / step;
  }

  static synchronized void addToTotal() {
    total++;
  }

  final int addInBlock(Object lock) {
    synchronized (lock) {
      return ++count;
    }
  }

  final synchronized int lockTwice() {
    synchronized (this) {
      return count;
    }
  }

  static long hot(Monitors counter, int step) {
    long sum = step + (long) counter.add(step); // inlined add
    addToTotal(); // inlined addToTotal
    try {
      sum += counter.add(step - 1); // inlined add
    } catch (ArithmeticException e) {
      sum--;
    }
    for (int i = 0; i < 2; i++) {
      sum += counter.addInBlock(counter); // inlined addInBlock
    }
    synchronized (counter) {
      sum += counter.add(1); // kept add
    }
    sum += Thread.holdsLock(counter) ? 1 : 0;
    return sum + counter.lockTwice(); // kept lockTwice: two monitors
  }

  static Thread.State waitsFor(Object lock, Runnable action) throws InterruptedException {
    Thread thread = new Thread(action);
    Thread.State state;
    synchronized (lock) {
      thread.start();
      do {
        Thread.sleep(1);
        state = thread.getState();
      } while (state == Thread.State.RUNNABLE);
    }
    thread.join();
    return state;
  }

  public static void main(String[] args) {
    Monitors counter = opaque(new Monitors());
    Monitors none = opaque(null);
    show(() -> waitsFor(counter, () -> counter.add(1))); // inlined add
    show(() -> waitsFor(Monitors.class, () -> addToTotal())); // inlined addToTotal
    show(() -> counter.add(opaque(0))); // inlined add
    show(() -> none.add(1)); // inlined add
    show(() -> Thread.holdsLock(counter));
    long sum = 0;
    for (int i = 0; i < 20_000; i++) {
      sum += hot(counter, 1 + i % 200); // kept hot
    }
    System.out.println(sum + " " + total);
  }
}
