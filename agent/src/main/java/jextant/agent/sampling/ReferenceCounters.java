package jextant.agent.sampling;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import jextant.agent.runtime.Counter;

/**
 * The cool probes that go on counting in an off period. They show how far the program has come, and
 * whether its work has changed.
 *
 * <p>Polymorphic sites are what the specializer works from, so they are switched off only in a
 * <i>deep</i> off period, which needs enough reference counters to show such a change. Any other
 * off period is <i>light</i>.
 */
final class ReferenceCounters {
  /** The coolest of the probes that could be switched off stay on, up to this share of all runs. */
  private static final double KEPT_SHARE = 0.01;

  /** Or up to this share, while there are too few reference counters among them. */
  private static final double MAX_KEPT_SHARE = 0.04;

  private static final int REFERENCES_OF_A_DEEP_PERIOD = 100;

  /**
   * Reference counters that overlap less than this with their earlier mix show that the work has
   * changed.
   */
  private static final double ALIKE = 0.7;

  /**
   * So does one probe that had hardly run, and now has this share of the reference counters' runs.
   */
  private static final double NEW_SHARE = 0.02;

  final boolean allowDeepPeriod;

  /** The usual runs of the probes that are switched off. */
  final Mix switchedOff;

  private final Mix usual;
  private final Mix start;
  private final Mix references;
  private Mix windowStart;
  private boolean drifted;

  ReferenceCounters(Mix usual, Mix start, boolean mayBeDeep) {
    this.usual = usual;
    this.start = start;
    this.windowStart = start;
    Mix hottest = hottest(true);
    allowDeepPeriod =
        mayBeDeep && referencesBeside(hottest).runs.size() >= REFERENCES_OF_A_DEEP_PERIOD;
    switchedOff = allowDeepPeriod ? hottest : hottest(false);
    references = referencesBeside(switchedOff);
  }

  /** Tells whether the last whole window was unlike the usual work. */
  boolean showDrift() {
    return drifted;
  }

  void observe(Mix now) {
    Mix window = now.since(windowStart).without(switchedOff);
    if (window.total >= usual.total - switchedOff.total) {
      drifted = differs(window);
      windowStart = now;
    }
  }

  /**
   * Returns how many times the usual work has been done. It is a median, so that a few counters
   * that become busy cannot carry it away, weighted by how precise each counter is.
   */
  double progress(Mix now) {
    List<double[]> votes = new ArrayList<>();
    double half = 0;
    for (Map.Entry<Counter, Long> reference : references.runs.entrySet()) {
      double runs = now.of(reference.getKey()) - start.of(reference.getKey());
      double weight = Math.sqrt(reference.getValue());
      votes.add(new double[] {runs / reference.getValue(), weight});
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

  private Mix hottest(boolean deep) {
    List<Map.Entry<Counter, Long>> coolestFirst = new ArrayList<>(usual.runs.entrySet());
    coolestFirst.sort(Map.Entry.comparingByValue());
    Mix hottest = new Mix();
    long kept = 0;
    int wanted = deep ? REFERENCES_OF_A_DEEP_PERIOD : 1;
    for (Map.Entry<Counter, Long> probe : coolestFirst) {
      if (deep || !usual.divides(probe.getKey())) {
        if (kept < usual.total * (wanted > 0 ? MAX_KEPT_SHARE : KEPT_SHARE)) {
          kept += probe.getValue();
          wanted -= canBeReference(probe.getKey()) ? 1 : 0;
        } else {
          hottest.put(probe.getKey(), probe.getValue());
        }
      }
    }
    return hottest;
  }

  private Mix referencesBeside(Mix hottest) {
    Mix known = new Mix();
    for (Map.Entry<Counter, Long> probe : usual.without(hottest).runs.entrySet()) {
      known.put(probe.getKey(), canBeReference(probe.getKey()) ? probe.getValue() : 0);
    }
    return known;
  }

  /** The pace of a probe that got warm during the usual work is not known. */
  private boolean canBeReference(Counter counter) {
    return start.of(counter) - usual.of(counter) > Counter.WARM_AT;
  }

  /** Newly warm probes are normal up to a point: the coolest probes take long to get warm. */
  private boolean differs(Mix window) {
    Mix newlyWarm = window.without(usual);
    for (Map.Entry<Counter, Long> probe : newlyWarm.runs.entrySet()) {
      long runs = probe.getValue();
      if (runs >= window.total * NEW_SHARE && runs > start.of(probe.getKey())) {
        return true;
      }
    }
    Mix ofReferences = window.without(window.without(references));
    return newlyWarm.total > window.total * ALIKE || ofReferences.overlap(references) < ALIKE;
  }
}
