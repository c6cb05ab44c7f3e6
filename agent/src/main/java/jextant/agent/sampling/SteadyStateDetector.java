package jextant.agent.sampling;

/** Waits, with every probe counting, until two windows in a row show the same mix. */
final class SteadyStateDetector {
  private static final long MIN_RUNS = 20_000_000;
  private static final long MIN_NANOS = 250_000_000;
  private static final double ALIKE = 0.9;

  /**
   * This share of the warm probes must have been warm before the windows, which rules out start-up.
   */
  private static final double SETTLED = 0.8;

  /** Windows grow while they differ. At this size, counting has cost too much to go on. */
  private static final long ENOUGH_RUNS = 2_000_000_000;

  /** Probes that run less than once in a microsecond cost too little to be worth an off period. */
  private static final long IDLE_NANOS_PER_RUN = 1000;

  private Mix previousStart;
  private Mix start;
  private long startNanos;
  private long wanted = MIN_RUNS;

  SteadyStateDetector(Mix now, long nanos) {
    start = now;
    startNanos = nanos;
  }

  /** Returns the mix of the last two windows once it is steady, and null until then. */
  Mix steadyMix(Mix now, long nanos) {
    Mix window = now.since(start);
    if (nanos - startNanos > wanted * IDLE_NANOS_PER_RUN) {
      previousStart = null;
      wanted = MIN_RUNS;
    } else if (window.total < wanted || nanos - startNanos < MIN_NANOS) {
      return null;
    } else if (previousStart == null || previousStart.runs.size() < now.runs.size() * SETTLED) {
      previousStart = start;
    } else if (window.total >= ENOUGH_RUNS || window.overlap(start.since(previousStart)) >= ALIKE) {
      return now.since(previousStart);
    } else {
      previousStart = start;
      wanted += wanted / 2;
    }
    start = now;
    startNanos = nanos;
    return null;
  }
}
