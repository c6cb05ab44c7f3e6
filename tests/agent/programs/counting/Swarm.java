package counting;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Phaser;

/** Runs waves of threads that start together. The arguments are waves, threads, and calls each. */
public class Swarm {
  private static final Object[] RECEIVERS = {"text", 1, 2L, List.of()};

  static int mixed(Object receiver) {
    return receiver.hashCode();
  }

  static int uniform(Object receiver) {
    return receiver.hashCode();
  }

  static void work(Phaser start, int calls) {
    start.arriveAndAwaitAdvance();
    for (int i = 0; i < calls; i++) {
      mixed(RECEIVERS[i % RECEIVERS.length]);
      uniform(start.getClass());
    }
  }

  public static void main(String[] arguments) throws InterruptedException {
    int size = Integer.parseInt(arguments[1]);
    int calls = Integer.parseInt(arguments[2]);
    for (int wave = Integer.parseInt(arguments[0]); wave > 0; wave--) {
      Phaser start = new Phaser(size);
      List<Thread> threads = new ArrayList<>();
      for (int i = 0; i < size; i++) {
        threads.add(new Thread(() -> work(start, calls)));
      }
      threads.forEach(Thread::start);
      for (Thread thread : threads) {
        thread.join();
      }
    }
  }
}
