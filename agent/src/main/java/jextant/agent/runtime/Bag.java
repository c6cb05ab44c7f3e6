package jextant.agent.runtime;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A bounded number of things that {@link Observer} described, each with a count. */
public final class Bag {
  public final Map<Object, Counter> counts = new ConcurrentHashMap<>();

  private final int limit;

  Bag(int limit) {
    this.limit = limit;
  }

  /** Returns null if {@code thing} is null, or is new and finds no room. */
  Counter counterFor(Object thing) {
    Counter known = thing == null ? null : counts.get(thing);
    if (known != null || thing == null || counts.size() >= limit || !Room.take(Room.ENTRY)) {
      return known;
    }
    if (counts.putIfAbsent(thing, new Counter(Counter.NO_SLOT, true)) != null) {
      Room.giveBack(Room.ENTRY);
    }
    return counts.get(thing);
  }

  void release() {
    for (Counter counter : counts.values()) {
      counter.release();
      Room.giveBack(Room.ENTRY);
    }
    counts.clear();
  }
}
