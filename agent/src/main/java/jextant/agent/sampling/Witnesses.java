package jextant.agent.sampling;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import jextant.agent.runtime.Counter;

/**
 * The cool probes that go on counting in a rest. They show how far the program has come, and
 * whether its work has changed.
 *
 * <p>Polymorphic sites are what the specializer works from, so they rest only in a <i>deep</i>
 * rest, which needs enough witnesses to show such a change.
 */
final class Witnesses {
  /** The coolest of the probes that could rest stay, up to this share of all runs. */
  private static final double KEPT_SHARE = 0.01;

  /** Or up to this share, while there are too few witnesses among them. */
  private static final double MAX_KEPT_SHARE = 0.04;

  private static final int WITNESSES_OF_A_DEEP_REST = 100;

  /**
   * Witnesses that overlap less than this with their earlier mix show that the work has changed.
   */
  private static final double ALIKE = 0.7;

  /** So does one probe that had hardly run, and now has this share of the witnesses' runs. */
  private static final double NEW_SHARE = 0.02;

  final boolean allowDeepRest;

  /** The usual runs of the probes that these stand in for. */
  final Mix resting;

  private final Mix usual;
  private final Mix start;
  private final Mix witnesses;
  private Mix windowStart;
  private boolean drifted;

  Witnesses(Mix usual, Mix start, boolean mayBeDeep) {
    this.usual = usual;
    this.start = start;
    this.windowStart = start;
    Mix hottest = hottest(true);
    allowDeepRest = mayBeDeep && witnessesBeside(hottest).runs.size() >= WITNESSES_OF_A_DEEP_REST;
    resting = allowDeepRest ? hottest : hottest(false);
    witnesses = witnessesBeside(resting);
  }

  /** Tells whether the last whole window was unlike the usual work. */
  boolean showDrift() {
    return drifted;
  }

  void observe(Mix now) {
    Mix window = now.since(windowStart).without(resting);
    if (window.total >= usual.total - resting.total) {
      drifted = differs(window);
      windowStart = now;
    }
  }

  /**
   * Returns how many times the usual work has been done. It is a median, so that a few witnesses
   * that become busy cannot carry it away, weighted by how precise each witness is.
   */
  double progress(Mix now) {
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

  private Mix hottest(boolean deep) {
    List<Map.Entry<Counter, Long>> coolestFirst = new ArrayList<>(usual.runs.entrySet());
    coolestFirst.sort(Map.Entry.comparingByValue());
    Mix hottest = new Mix();
    long kept = 0;
    int wanted = deep ? WITNESSES_OF_A_DEEP_REST : 1;
    for (Map.Entry<Counter, Long> probe : coolestFirst) {
      if (deep || !usual.divides(probe.getKey())) {
        if (kept < usual.total * (wanted > 0 ? MAX_KEPT_SHARE : KEPT_SHARE)) {
          kept += probe.getValue();
          wanted -= canWitness(probe.getKey()) ? 1 : 0;
        } else {
          hottest.put(probe.getKey(), probe.getValue());
        }
      }
    }
    return hottest;
  }

  private Mix witnessesBeside(Mix hottest) {
    Mix known = new Mix();
    for (Map.Entry<Counter, Long> probe : usual.without(hottest).runs.entrySet()) {
      known.put(probe.getKey(), canWitness(probe.getKey()) ? probe.getValue() : 0);
    }
    return known;
  }

  /** The pace of a probe that got warm during the usual work is not known. */
  private boolean canWitness(Counter counter) {
    return start.of(counter) - usual.of(counter) > Counter.WARM_AT;
  }

  /** Strangers are normal up to a point: the coolest probes take long to get warm. */
  private boolean differs(Mix window) {
    Mix strangers = window.without(usual);
    for (Map.Entry<Counter, Long> probe : strangers.runs.entrySet()) {
      long runs = probe.getValue();
      if (runs >= window.total * NEW_SHARE && runs > start.of(probe.getKey())) {
        return true;
      }
    }
    Mix witnessed = window.without(window.without(witnesses));
    return strangers.total > window.total * ALIKE || witnessed.overlap(witnesses) < ALIKE;
  }
}
