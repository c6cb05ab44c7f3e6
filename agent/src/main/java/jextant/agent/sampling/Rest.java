package jextant.agent.sampling;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import jextant.agent.runtime.Counter;

/**
 * A time in which the hottest probes are left out of optimized code. The others, the
 * <i>witnesses</i>, show how far the program has come, and the resting ones are credited with as
 * many runs as went with that much progress before.
 */
final class Rest {
  /** The coolest of the probes that could rest stay, up to this share of all runs. */
  private static final double KEPT_SHARE = 0.01;

  /**
   * Witnesses that overlap less than this with their earlier mix show that the work has changed.
   */
  private static final double ALIKE = 0.7;

  private final Mix resting = new Mix();
  private final Mix witnesses;
  private final Mix start;
  private Mix windowStart;
  private boolean drifted;

  /** {@code usual} is what the program did just before. */
  Rest(Mix usual, Mix now) {
    this.start = now;
    this.windowStart = now;
    List<Map.Entry<Counter, Long>> coolestFirst = new ArrayList<>(usual.runs.entrySet());
    coolestFirst.sort(Map.Entry.comparingByValue());
    long kept = 0;
    for (Map.Entry<Counter, Long> probe : coolestFirst) {
      if (probe.getKey().canRest()) {
        if (kept < usual.total * KEPT_SHARE) {
          kept += probe.getValue();
        } else {
          resting.put(probe.getKey(), probe.getValue());
          probe.getKey().rest(true);
        }
      }
    }
    witnesses = usual.without(resting);
  }

  /** Tells whether the estimates have ceased to be trustworthy. */
  boolean hasDrifted() {
    return drifted;
  }

  /** Brings the resting probes' counts up to their estimates. */
  void estimate(Mix now) {
    double progress = progress(now);
    for (Map.Entry<Counter, Long> probe : resting.runs.entrySet()) {
      Counter counter = probe.getKey();
      // It has gone on counting wherever its code is not optimized.
      long missed = start.of(counter) + (long) (probe.getValue() * progress) - now.of(counter);
      if (missed > 0 && counter.isWarm()) {
        counter.credit(missed);
      }
    }
    Mix window = now.since(windowStart).without(resting);
    if (window.total >= witnesses.total) {
      drifted = window.overlap(witnesses) < ALIKE;
      windowStart = now;
    }
  }

  void end() {
    for (Counter counter : resting.runs.keySet()) {
      counter.rest(false);
    }
  }

  /**
   * Returns how many times the usual work has been done. It is a median, so that a few witnesses
   * that become busy cannot carry it away, weighted by how precise each witness is.
   */
  private double progress(Mix now) {
    List<double[]> votes = new ArrayList<>();
    double half = 0;
    for (Map.Entry<Counter, Long> witness : witnesses.runs.entrySet()) {
      double runs = now.of(witness.getKey()) - start.of(witness.getKey());
      double weight = Math.sqrt(witness.getValue());
      votes.add(new double[] {runs / witness.getValue(), weight});
      half += weight / 2;
    }
    votes.sort(Comparator.comparingDouble(vote -> vote[0]));
    for (double[] vote : votes) {
      half -= vote[1];
      if (half <= 0) {
        return vote[0];
      }
    }
    return 0;
  }
}
