package sampling;

/**
 * In a deep off period, a minor site turns from one receiver to another that it already knows. The
 * only sign is a cool method, which as the argument says starts, stops, or speeds up. Prints
 * whether any site was still sampled, and the minor site's calls on each class.
 */
public class Tuning {
  static final int CALLS = 16;

  static final Wide.Step COMMON = new Wide.Common();
  static final Wide.Step RARE = new Wide.Rare();
  static final Wide.Step[] steps = {COMMON, COMMON, COMMON, RARE};
  static Periods periods;
  static int signs;
  static long rareCalls;

  static void minor(Wide.Step step) {
    rareCalls += step == RARE ? 1 : 0;
    Wide.state = step.next(Wide.state);
  }

  static void sign() {
    Wide.state++;
  }

  /** Asks in every round, since ceasing to would be a sign too. */
  static boolean roundRests() {
    Wide.round();
    for (int i = 0; i < CALLS; i++) {
      minor(steps[i & 3]);
    }
    for (int i = 0; i < 3; i++) {
      Wide.cool();
    }
    for (int i = 0; i < signs; i++) {
      sign();
    }
    return periods.isOff();
  }

  public static void main(String[] arguments) throws ReflectiveOperationException {
    periods = new Periods();
    signs = arguments[0].equals("starts") ? 0 : arguments[0].equals("stops") ? 3 : 1;
    while (!roundRests()) {}
    for (long start = System.nanoTime(); System.nanoTime() - start < Steady.SETTLE_NANOS; ) {
      roundRests();
    }
    boolean isSampling = periods.isSampling();
    steps[0] = RARE;
    signs = arguments[0].equals("starts") ? 3 : arguments[0].equals("stops") ? 0 : 12;
    for (long end = Wide.rounds * 8; Wide.rounds < end; ) {
      roundRests();
    }
    System.out.println(isSampling + " " + (Wide.rounds * CALLS - rareCalls) + " " + rareCalls);
  }
}
