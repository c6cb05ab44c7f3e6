package sampling;

/**
 * Has a hot polymorphic site, and enough cool ones for a deep off period. With the argument
 * Newcomer, a new class takes a quarter of the calls in that period. Prints whether the site was
 * still sampled, and the calls on each class.
 */
public class Wide {
  static final int STEPS = 10_000;

  interface Step {
    long next(long value);
  }

  static class Common implements Step {
    public long next(long value) {
      return value * 31 + 7;
    }
  }

  static class Rare implements Step {
    public long next(long value) {
      return value ^ value >>> 9;
    }
  }

  static class Newcomer implements Step {
    public long next(long value) {
      return value + 1;
    }
  }

  static final Step[] steps = {new Common(), new Common(), new Rare(), new Common()};
  static long state;
  static long rounds;

  static void hot(Step step) {
    state = step.next(state);
  }

  /** A site for each call. */
  static void cool() {
    StringBuilder text = new StringBuilder();
    text.append(1).append(1).append(1).append(1).append(1).append(1).append(1).append(1);
    text.append(1).append(1).append(1).append(1).append(1).append(1).append(1).append(1);
    text.append(1).append(1).append(1).append(1).append(1).append(1).append(1).append(1);
    text.append(1).append(1).append(1).append(1).append(1).append(1).append(1).append(1);
    text.append(1).append(1).append(1).append(1).append(1).append(1).append(1).append(1);
    text.append(1).append(1).append(1).append(1).append(1).append(1).append(1).append(1);
    text.append(1).append(1).append(1).append(1).append(1).append(1).append(1).append(1);
    text.append(1).append(1).append(1).append(1).append(1).append(1).append(1).append(1);
    text.append(1).append(1).append(1).append(1).append(1).append(1).append(1).append(1);
    text.append(1).append(1).append(1).append(1).append(1).append(1).append(1).append(1);
    text.append(1).append(1).append(1).append(1).append(1).append(1).append(1).append(1);
    text.append(1).append(1).append(1).append(1).append(1).append(1).append(1).append(1);
    text.append(1).append(1).append(1).append(1).append(1).append(1).append(1).append(1);
    text.append(1).append(1).append(1).append(1).append(1).append(1).append(1).append(1);
    text.append(1).append(1).append(1).append(1).append(1).append(1).append(1).append(1);
  }

  static void round() {
    for (int i = 0; i < STEPS; i++) {
      hot(steps[i & 3]);
    }
    cool();
    rounds++;
  }

  public static void main(String[] arguments) throws ReflectiveOperationException {
    Periods periods = new Periods();
    while (!periods.isOff()) {
      round();
    }
    for (long start = System.nanoTime(); System.nanoTime() - start < Steady.SETTLE_NANOS; ) {
      round();
    }
    boolean isSampling = periods.isSampling();
    long before = rounds;
    if (arguments[0].equals("Newcomer")) {
      steps[3] = new Newcomer();
      while (rounds < before * 3) {
        round();
      }
    }
    long late = (rounds - before) * STEPS / 4;
    long rare = rounds * STEPS / 4;
    System.out.println(isSampling + " " + (3 * rare - late) + " " + rare + " " + late);
  }
}
