package jextant.agent.runtime;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A bounded multiset of the descriptions that {@link Observer} returns. */
public final class Bag {
  public final Map<Object, Counter> counts = new ConcurrentHashMap<>();

  private final int limit;

  Bag(int limit) {
    this.limit = limit;
  }

  /** Returns null if {@code thing} is null, or is new and finds no room. */
  Counter counterFor(Object thing) {
    Counter known = thing == null ? null : counts.get(thing);
    if (known != null
        || thing == null
        || counts.size() >= limit
        || !MemoryBudget.take(MemoryBudget.ENTRY)) {
      return known;
    }
    if (counts.putIfAbsent(thing, new Counter(Counter.NO_SLOT, true)) != null) {
      MemoryBudget.giveBack(MemoryBudget.ENTRY);
    }
    return counts.get(thing);
  }

  void release() {
    for (Counter counter : counts.values()) {
      counter.release();
      MemoryBudget.giveBack(MemoryBudget.ENTRY);
    }
    counts.clear();
  }
}
