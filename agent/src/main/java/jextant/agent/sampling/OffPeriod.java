package jextant.agent.sampling;

import java.util.Map;
import java.util.Set;
import jextant.agent.runtime.Counter;
import jextant.agent.runtime.Receiver;
import jextant.agent.runtime.Site;
import jextant.agent.types.TypeInfo;

/**
 * A time in which the hottest probes are left out of optimized code. Their counts are extrapolated
 * from the progress of the {@link ReferenceCounters}, at the ratio of the last on period.
 */
final class OffPeriod {
  private final Mix usual;
  private final Mix start;
  private final ReferenceCounters references;

  /** Null in a light off period, where no share is estimated. */
  private final PhaseChangeDetector phaseChanges;

  private boolean hasPhaseChanged;

  /** {@code usual} is the mix of the on period just before. */
  OffPeriod(Mix usual, Mix now, boolean mayBeDeep) {
    this.usual = usual;
    this.start = now;
    this.references = new ReferenceCounters(usual, now, mayBeDeep);
    this.phaseChanges = isDeep() ? new PhaseChangeDetector(usual, references.switchedOff) : null;
    for (Counter counter : references.switchedOff.runs.keySet()) {
      counter.setOff(true);
    }
  }

  boolean isDeep() {
    return references.allowDeepPeriod;
  }

  /** Tells whether the estimates have ceased to be trustworthy. */
  boolean hasDrifted() {
    return hasPhaseChanged || references.showDrift();
  }

  /** Tells whether a switched-off site has a receiver that is, or extends, one of these classes. */
  boolean hasReceiverUnder(Set<String> classNames) {
    for (Counter counter : references.switchedOff.runs.keySet()) {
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

  /** Brings the switched-off probes' counts up to their estimates. */
  void estimate(Mix now) {
    double progress = references.progress(now);
    for (Map.Entry<Counter, Long> probe : references.switchedOff.runs.entrySet()) {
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
    references.observe(now);
    hasPhaseChanged |= phaseChanges != null && phaseChanges.detects(now, progress);
  }

  void end() {
    for (Counter counter : references.switchedOff.runs.keySet()) {
      counter.setOff(false);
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
