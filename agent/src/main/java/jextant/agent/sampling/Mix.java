package jextant.agent.sampling;

import java.util.IdentityHashMap;
import java.util.Map;
import jextant.agent.runtime.Counter;
import jextant.agent.runtime.Receiver;
import jextant.agent.runtime.Site;
import jextant.agent.runtime.Slots;

/** How often each warm probe ran over some span of time. */
final class Mix {
  final Map<Counter, Long> runs = new IdentityHashMap<>();

  /** How the runs of polymorphic sites divide: by receiver, and by site for the calls on none. */
  private final Map<Counter, Long> parts = new IdentityHashMap<>();

  long total;

  /** Returns the mix since the probes were placed. */
  static Mix soFar() {
    Mix mix = new Mix();
    for (Counter counter : Slots.warm()) {
      mix.put(counter, counter.total());
      if (counter instanceof Site && ((Site) counter).isPolymorphic()) {
        mix.parts.put(counter, counter.count());
        for (Receiver receiver : ((Site) counter).receivers()) {
          if (receiver != null) {
            mix.parts.put(receiver, receiver.count());
          }
        }
      }
    }
    return mix;
  }

  /** As {@link #soFar}, with the probes that are not warm yet, and without parts. */
  static Mix withColdProbes() {
    Mix mix = new Mix();
    for (Counter counter : Slots.used()) {
      mix.put(counter, counter.total());
    }
    return mix;
  }

  /** Tells whether {@link #part} knows how a site's runs divide. */
  boolean divides(Counter site) {
    return parts.containsKey(site);
  }

  long part(Counter counter) {
    return parts.getOrDefault(counter, 0L);
  }

  long of(Counter counter) {
    Long count = runs.get(counter);
    return count == null ? 0 : count;
  }

  void put(Counter counter, long count) {
    if (count > 0) {
      runs.put(counter, count);
      total += count;
    }
  }

  Mix since(Mix earlier) {
    Mix mix = new Mix();
    for (Map.Entry<Counter, Long> entry : runs.entrySet()) {
      // A probe that was still cold may have been about to get warm.
      long before = earlier.runs.getOrDefault(entry.getKey(), (long) Counter.WARM_AT);
      mix.put(entry.getKey(), entry.getValue() - before);
    }
    for (Map.Entry<Counter, Long> entry : parts.entrySet()) {
      mix.parts.put(entry.getKey(), entry.getValue() - earlier.part(entry.getKey()));
    }
    return mix;
  }

  Mix without(Mix other) {
    Mix mix = new Mix();
    for (Map.Entry<Counter, Long> entry : runs.entrySet()) {
      mix.put(entry.getKey(), other.runs.containsKey(entry.getKey()) ? 0 : entry.getValue());
    }
    return mix;
  }

  /**
   * Returns 1 if each probe has the same share of both mixes, and 0 if they have none in common.
   */
  double overlap(Mix other) {
    double overlap = 0;
    for (Map.Entry<Counter, Long> entry : runs.entrySet()) {
      double theirs = (double) other.of(entry.getKey()) / Math.max(1, other.total);
      overlap += Math.min((double) entry.getValue() / total, theirs);
    }
    return overlap;
  }
}
