package sampling;

/**
 * Does the same work in rounds until the probes have rested for a while, then does what the
 * arguments say. Prints the number of rounds before that, and after.
 */
public class Steady {
  static final int STEPS = 10_000;
  static final long SETTLE_NANOS = 600_000_000;
  static final long LASTING_NANOS = 12_000_000_000L;

  static class Step {
    long next(long value) {
      return value * 31 + 7;
    }
  }

  static class Overrider extends Step {
    @Override
    long next(long value) {
      return value * 33;
    }
  }

  /** The JIT has no need to tell this class from its parent. */
  static class Heir extends Step {}

  static final Step[] steps = {new Step(), new Step()};
  static final Steady COOLER = new Steady();
  static long state;
  static long rounds;
  static boolean strays;

  static void hot(Step step) {
    state = step.next(state);
  }

  void cool() {
    state ^= state >>> 7;
  }

  static void once() {}

  static void never() {}

  static void round() {
    for (int i = 0; i < STEPS; i++) {
      hot(steps[i & 1]);
      if (i % 10 == 0) {
        COOLER.cool();
      }
    }
    if (strays) {
      strays = false;
      once();
    }
    rounds++;
  }

  static void runFor(long nanos) {
    for (long start = System.nanoTime(); System.nanoTime() - start < nanos; ) {
      round();
    }
  }

  public static void main(String[] arguments) throws ReflectiveOperationException {
    Periods periods = new Periods();
    while (!periods.isOff()) {
      round();
    }
    // The JIT needs time to compile the code without its probes.
    runFor(SETTLE_NANOS);
    long before = rounds;
    strays = true;
    for (String event : arguments) {
      switch (event) {
        case "wakes" -> {
          while (periods.isOff()) {
            round();
          }
        }
        case "Overrider" -> steps[1] = new Overrider();
        case "Heir" -> steps[1] = new Heir();
        case "lasts" -> runFor(LASTING_NANOS);
        default -> {}
      }
    }
    for (long i = 0; i < before / 2; i++) {
      round();
    }
    System.out.println(before + " " + (rounds - before));
  }
}
