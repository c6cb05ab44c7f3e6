// Row: Class initialization
// Members: static { Hazard.initializing(new HOST()); }
// Refused: shared, by unfinished-initialization
// Shows: the worker has ended

/** Another thread uses the hosts while they are being initialized, and again after that fails. */
public class Hazard extends Trial {
  static void initializing(Object host) {
    if (host instanceof Sites) {
      sites = (Sites) host;
      new Shared();
    } else {
      shared = (Shared) host;
      if (Log.training == 0) {
        work();
        throw new IllegalStateException();
      }
    }
  }

  private static void work() {
    Thread worker = new Thread(() -> showAll(1));
    worker.setDaemon(true);
    worker.start();
    try {
      worker.join(10_000);
    } catch (InterruptedException unexpected) {
      throw new AssertionError(unexpected);
    }
    System.out.println(worker.isAlive() ? "the worker waits" : "the worker has ended");
  }

  void makeHosts() {
    try {
      new Sites();
    } catch (ExceptionInInitializerError failed) {
      System.out.println("failed");
    }
  }

  void provoke() {
    showAll(1);
  }
}
