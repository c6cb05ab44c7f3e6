package jextant.agent.runtime;

/** How many calls pass between a site's samples, on average, after it has had {@code seen}. */
final class SampleGaps {
  /** So that a short run gives the same profile every time. */
  private static final int ALL_COUNTED = 1 << 14;

  // A fixed part of the calls so far keeps the error of a share below one point from the start. The
  // limit does the same for a class that comes late.
  private static final int RECEIVER_SAMPLES = 8192;
  private static final int MAX_RECEIVER_GAP = 256;

  /**
   * Samples must be dense only in an on period, which is short and stands for a long off period.
   */
  private static final int SPARSER_IN_OFF_PERIOD = 4;

  // A context takes a walk of the stack, which costs as much as thousands of calls. With a gap that
  // grows as the root of the calls, both the cost of a call and the error keep falling.
  private static final int CONTEXT_GAP = 32;

  /**
   * After so many walks in the whole program they are half as frequent, then a third, and so on.
   */
  private static final int CHEAP_WALKS = 1000;

  /** Threads race on it, and a lost update only moves a sample. */
  private static long walks;

  private SampleGaps() {}

  static void reset() {
    walks = 0;
  }

  static long toReceiver(long seen) {
    long gap = seen < ALL_COUNTED ? 0 : Math.min(seen / RECEIVER_SAMPLES, MAX_RECEIVER_GAP);
    return ProbeMode.isOffPeriod() ? gap * SPARSER_IN_OFF_PERIOD : gap;
  }

  /** Returns the gap to the next context sample. Call it once for each stack walk. */
  static long toContext(long seen) {
    return CONTEXT_GAP * (long) Math.sqrt(seen) * (1 + walks++ / CHEAP_WALKS);
  }
}
