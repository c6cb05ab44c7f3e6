// Row: synchronized
// Shows: BLOCKED

/** The callee waits for its monitor, and lets go of it when it throws. */
public class Hazard extends Trial {
  void provoke() throws Exception {
    Thread worker = new Thread(() -> showAll(0));
    synchronized (A.class) {
      worker.start();
      while (worker.getState() == Thread.State.RUNNABLE) {
        Thread.sleep(1);
      }
      System.out.println(worker.getState());
    }
    worker.join();
    showAll(1);
  }
}

class A implements Task {
  public int run(Cell cell) {
    synchronized (A.class) {
      return 6 / cell.value;
    }
  }
}

class D implements Task {
  public synchronized int run(Cell cell) {
    return 8 / cell.value;
  }
}
