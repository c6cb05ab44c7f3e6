package jextant.agent.sampling;

import java.util.Map;
import java.util.Set;
import jextant.agent.runtime.Counter;
import jextant.agent.runtime.Receiver;
import jextant.agent.runtime.Site;
import jextant.agent.types.TypeInfo;

/**
 * A time in which the hottest probes are left out of optimized code. Each is credited with as many
 * runs as went with that much progress of the {@link Witnesses} before.
 */
final class Rest {
  private final Mix usual;
  private final Mix start;
  private final Witnesses witnesses;

  /** Null in a light rest, where no share is estimated. */
  private final Surprises surprises;

  private boolean isSurprised;

  /** {@code usual} is what the program did just before. */
  Rest(Mix usual, Mix now, boolean mayBeDeep) {
    this.usual = usual;
    this.start = now;
    this.witnesses = new Witnesses(usual, now, mayBeDeep);
    this.surprises = isDeep() ? new Surprises(usual, witnesses.resting) : null;
    for (Counter counter : witnesses.resting.runs.keySet()) {
      counter.rest(true);
    }
  }

  boolean isDeep() {
    return witnesses.allowDeepRest;
  }

  /** Tells whether the estimates have ceased to be trustworthy. */
  boolean hasDrifted() {
    return isSurprised || witnesses.showDrift();
  }

  /** Tells whether a resting site has a receiver that is, or extends, one of these classes. */
  boolean hasReceiverUnder(Set<String> classNames) {
    for (Counter counter : witnesses.resting.runs.keySet()) {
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
    double progress = witnesses.progress(now);
    for (Map.Entry<Counter, Long> probe : witnesses.resting.runs.entrySet()) {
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
    witnesses.observe(now);
    isSurprised |= surprises != null && surprises.showIn(now, progress);
  }

  void end() {
    for (Counter counter : witnesses.resting.runs.keySet()) {
      counter.rest(false);
    }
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
}
