package jextant.agent.sampling;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import jextant.agent.runtime.Counter;
import jextant.agent.runtime.Receiver;
import jextant.agent.runtime.Site;
import jextant.agent.types.TypeInfo;

/**
 * A time in which the hottest probes are left out of optimized code. The others, the
 * <i>witnesses</i>, show how far the program has come, and the resting ones are credited with as
 * many runs as went with that much progress before.
 *
 * <p>Polymorphic sites are what the specializer works from, so they rest only in a <i>deep</i>
 * rest, which needs enough witnesses to show a change in the work.
 */
final class Rest {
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

  final boolean isDeep;

  private final Mix usual;
  private final Mix resting;
  private final Mix witnesses;
  private final Mix start;
  private Mix windowStart;
  private boolean drifted;

  /** {@code usual} is what the program did just before. */
  Rest(Mix usual, Mix now, boolean mayBeDeep) {
    this.usual = usual;
    this.start = now;
    this.windowStart = now;
    Mix hottest = hottest(true);
    isDeep = mayBeDeep && witnessesBeside(hottest).runs.size() >= WITNESSES_OF_A_DEEP_REST;
    resting = isDeep ? hottest : hottest(false);
    witnesses = witnessesBeside(resting);
    for (Counter counter : resting.runs.keySet()) {
      counter.rest(true);
    }
  }

  /** Tells whether the estimates have ceased to be trustworthy. */
  boolean hasDrifted() {
    return drifted;
  }

  /** Tells whether a resting site has a receiver that is, or extends, one of these classes. */
  boolean hasReceiverUnder(Set<String> classNames) {
    for (Counter counter : resting.runs.keySet()) {
      if (counter instanceof Site) {
        for (Receiver receiver : ((Site) counter).receivers()) {
          if (receiver != null && ((TypeInfo) receiver.description).isUnder(classNames)) {
            return true;
          }
        }
      }
    }
    return false;
  }

  /** Brings the resting probes' counts up to their estimates. */
  void estimate(Mix now) {
    double progress = progress(now);
    for (Map.Entry<Counter, Long> probe : resting.runs.entrySet()) {
      Counter counter = probe.getKey();
      // It has gone on counting wherever its code is not optimized.
      long missed = start.of(counter) + (long) (probe.getValue() * progress) - now.of(counter);
      if (missed > 0 && counter.isWarm()) {
        if (usual.divides(counter)) {
          divide((Site) counter, missed, progress, now);
        } else {
          counter.credit(missed);
        }
      }
    }
    Mix window = now.since(windowStart).without(resting);
    if (window.total >= usual.total - resting.total) {
      drifted = differs(window);
      windowStart = now;
    }
  }

  void end() {
    for (Counter counter : resting.runs.keySet()) {
      counter.rest(false);
    }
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

  /**
   * Gives the missed calls to the receivers that are behind. The usual shares would not do: the
   * site may be optimized in some callers only, and each has receivers of its own.
   */
  private void divide(Site site, long missed, double progress, Mix now) {
    Receiver[] receivers = site.receivers();
    double all = behind(site, progress, now);
    for (Receiver receiver : receivers) {
      all += behind(receiver, progress, now);
    }
    double scale = missed / Math.max(1, all);
    site.creditOthers((long) (behind(site, progress, now) * scale));
    for (Receiver receiver : receivers) {
      if (receiver != null) {
        receiver.credit((long) (behind(receiver, progress, now) * scale));
      }
    }
  }

  private double behind(Counter part, double progress, Mix now) {
    return Math.max(0, start.part(part) + usual.part(part) * progress - now.part(part));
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
