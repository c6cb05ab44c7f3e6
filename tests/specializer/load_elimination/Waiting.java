import java.util.function.IntSupplier;

/** The part of `Hazards` whose loads another thread may answer. Its comments mean the same. */
public class Waiting {
  int x = 1, y = 2;
  short half = 7;
  boolean done = true;
  volatile int signal;

  int handedOver(boolean waits) {
    int sum = x;
    signal = 1;
    while (waits && signal != 2) {}
    return sum + x; // stays
  }

  int locked(boolean waits) {
    int sum = x;
    synchronized (this) {
      y = -1;
    }
    while (waits) {
      synchronized (this) {
        waits = y != -2;
      }
    }
    return sum + x; // stays
  }

  int spinning() {
    int turns = done ? 1 : 0;
    while (!done) { // stays
      turns++;
    }
    return done ? 1 : 0; // repeated
  }

  int peeled() {
    int turns = 0;
    while (!done) { // stays
      turns += x; // hoisted
    }
    return turns;
  }

  static int polled(int[] stop) {
    int[] counts = new int[8];
    int turns = 0;
    while (stop[0] == 0) { // stays
      counts[turns++ & 7]++;
    }
    while (stop[1] == 0) { // stays
      stop[2] = turns++;
    }
    return turns;
  }

  int working(int limit) {
    int turns = 0;
    while (!done) { // stays
      if (++turns == limit) {
        done = true;
      }
    }
    return turns;
  }

  int endless() {
    try {
      for (int turns = 0; ; turns++) {
        Hazards.relied(12 / (half & 0) + turns); // stays
      }
    } catch (ArithmeticException e) {
      return 0;
    }
  }

  static void beside(Runnable other, IntSupplier own) throws InterruptedException {
    Thread thread = new Thread(other);
    thread.start();
    System.out.println(own.getAsInt());
    thread.join();
  }

  void answer() {
    while (signal != 1) {
      Thread.yield();
    }
    x += 10;
    signal = 2;
  }

  void answerLocked() {
    for (boolean waits = true; waits; Thread.yield()) {
      synchronized (this) {
        waits = y != -1;
        x += waits ? 0 : 10;
        y = waits ? y : -2;
      }
    }
  }

  long alone() {
    long sum = handedOver(false) + new Waiting().locked(false) + spinning() + peeled();
    return sum + polled(new int[] {1, 1, 0}) + working(9) + endless();
  }

  void meetOtherThreads() throws InterruptedException {
    signal = 0;
    beside(this::answer, () -> handedOver(true));
    y = 0;
    beside(this::answerLocked, () -> locked(true));
  }
}
