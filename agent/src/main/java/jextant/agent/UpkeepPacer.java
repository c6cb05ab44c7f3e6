package jextant.agent;

/** Spaces the ticks of upkeep, so that they cost little however large the program is. */
final class UpkeepPacer {
  private static final long MIN_PAUSE_NANOS = 100_000_000;

  /** In the long run, upkeep takes at most one part in this many of a core. */
  private static final int PAUSE_PER_WORK = 200;

  /**
   * Pauses that were longer than needed pay for later work, up to this much. Without it, the slow
   * ticks that begin an off period would leave that period unwatched.
   */
  private static final long MAX_SAVED_NANOS = 25_000_000L * PAUSE_PER_WORK;

  private long saved = MAX_SAVED_NANOS;
  private long lastWork;

  /** Returns how long to pause after a tick that took {@code work}. All are in nanoseconds. */
  long pauseAfter(long work, long longest) {
    // One slow tick, as in a collection, says nothing about the next.
    long due = Math.min(work, lastWork) * PAUSE_PER_WORK;
    lastWork = work;
    long pause = Math.max(MIN_PAUSE_NANOS, Math.min(due - saved, longest));
    saved = Math.min(MAX_SAVED_NANOS, Math.max(0, saved + pause - due));
    return pause;
  }
}
