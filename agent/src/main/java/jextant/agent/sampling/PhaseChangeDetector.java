package jextant.agent.sampling;

import java.util.Map;
import jextant.agent.runtime.Counter;

/**
 * Finds a change of work that is too small to alter the mix as a whole, yet could move the shares
 * of a polymorphic site in a deep off period. It shows as one counting probe far off its usual
 * pace.
 *
 * <p>Time is measured in progress: how many times the usual work has been done.
 */
final class PhaseChangeDetector {
  /** A probe is off its pace when it runs this many times as often, or as seldom. */
  private static final int FAR = 3;

  /** Fewer runs than this may come, or fail to, by chance. */
  private static final double SIGNIFICANT_RUNS = 500;

  /** Less than this part of a site's calls does not matter, nor does this part of the run. */
  private static final double SLIGHT = 0.05;

  private final Mix usual;
  private final Mix switchedOff;
  private final Mix start = Mix.withColdProbes();
  private final double tolerance;
  private Mix windowStart = start;
  private double windowProgress;

  PhaseChangeDetector(Mix usual, Mix switchedOff) {
    this.usual = usual;
    this.switchedOff = switchedOff;
    double coolest = Double.POSITIVE_INFINITY;
    for (Map.Entry<Counter, Long> probe : switchedOff.runs.entrySet()) {
      coolest = usual.divides(probe.getKey()) ? Math.min(coolest, probe.getValue()) : coolest;
    }
    tolerance = Math.max(SIGNIFICANT_RUNS, coolest * SLIGHT);
  }

  /** Windows grow with the run, so that a burst counts for as little as it does in the profile. */
  boolean detects(Mix now, double progress) {
    double done = progress - windowProgress;
    double whole = Math.max(1, ((double) start.total / usual.total + windowProgress) * SLIGHT);
    for (Counter probe : now.runs.keySet()) {
      if (switchedOff.of(probe) == 0) {
        double pace = (now.of(probe) - windowStart.of(probe)) / Math.max(done, whole);
        boolean isBusy = pace > FAR * highestPace(probe) + tolerance;
        boolean isQuiet = done >= whole && usual.of(probe) > FAR * pace + tolerance;
        if (isBusy || isQuiet) {
          return true;
        }
      }
    }
    if (done >= whole) {
      windowStart = Mix.withColdProbes();
      windowProgress = progress;
    }
    return false;
  }

  /** The usual work leaves out what a probe did while it was cold. */
  private long highestPace(Counter probe) {
    long earlier = start.of(probe) - usual.of(probe);
    return earlier > 2 * Counter.WARM_AT ? usual.of(probe) : start.of(probe);
  }
}
