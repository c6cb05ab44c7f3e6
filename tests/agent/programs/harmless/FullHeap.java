package harmless;

import java.util.Set;

/** Keeps the heap full for a while, meets new receivers meanwhile, and recovers. */
public class FullHeap {
  private static final Object[] RECEIVERS = {new FullHeap(), new int[0], "text"};
  private static volatile int uncaught;
  private static Object[] hoard;

  static void fill() {
    for (int size = 1 << 16; size > 0; size /= 16) {
      try {
        while (true) {
          Object[] link = new Object[size];
          link[0] = hoard;
          hoard = link;
        }
      } catch (OutOfMemoryError full) {
        // Smaller links may still fit.
      }
    }
  }

  static int visit(Object receiver) {
    return receiver.hashCode();
  }

  static void afterwards() {}

  public static void main(String[] arguments) throws InterruptedException {
    // A server's handler would often end the process.
    Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> uncaught++);
    Set<Thread> threads = Thread.getAllStackTraces().keySet();
    // Linking a call takes memory too.
    visit(RECEIVERS[0]);
    Thread.sleep(200);
    for (int i = 0; i < 3; i++) {
      fill();
      visit(RECEIVERS[i % RECEIVERS.length]);
      Thread.sleep(100);
    }
    hoard = null;
    afterwards();
    System.out.println("uncaught: " + uncaught);
    System.out.println("threads lost: " + threads.stream().filter(t -> !t.isAlive()).count());
  }
}
