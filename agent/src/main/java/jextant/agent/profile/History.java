package jextant.agent.profile;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import jextant.agent.metadata.GuardChain;

/**
 * The hits and misses of each guard over time. Spans grow with their age, so that a month takes
 * fewer than 450 for a guard. They begin at multiples of their length, and so line up across JVMs.
 */
public final class History {
  private static final long SHORTEST_MILLIS = 250;
  private static final int GROWTH = 4;

  /** A span goes into a longer one when that has been over for so many of its own lengths. */
  private static final int KEPT = 12;

  private final Map<GuardRows.OfGuard, List<Span>> guards = new LinkedHashMap<>();

  static final class Span {
    final long start;
    final long length;
    final long hits;
    final long misses;

    Span(long time, long length, long hits, long misses) {
      this.start = time - Math.floorMod(time, length);
      this.length = length;
      this.hits = hits;
      this.misses = misses;
    }

    long end() {
      return start + length;
    }
  }

  public synchronized void clear() {
    guards.clear();
  }

  public synchronized void addTo(Tally tally) {
    for (Map.Entry<GuardRows.OfGuard, List<Span>> guard : guards.entrySet()) {
      Row row = tally.guards.find(guard.getKey());
      if (row != null) {
        for (Span span : guard.getValue()) {
          row.put(new GuardRows.OfSpan(span), 0);
        }
      }
    }
  }

  /**
   * Adds the runs and the misses of a guard since the last call.
   *
   * <p>A guard counts a run before its miss, so a call that comes between the two takes that run
   * for a hit. Each miss therefore turns the latest hit into a miss, in this span or an earlier
   * one.
   */
  synchronized void add(GuardChain test, long nowMillis, long runs, long misses) {
    GuardRows.OfGuard guard = new GuardRows.OfGuard(test);
    List<Span> spans = guards.get(guard);
    if (spans == null) {
      spans = new ArrayList<>();
      guards.put(guard, spans);
    }
    if (runs > 0) {
      append(spans, new Span(nowMillis, SHORTEST_MILLIS, runs, 0));
    }
    for (int i = spans.size() - 1; i >= 0 && misses > 0; i--) {
      Span span = spans.get(i);
      long moved = Math.min(misses, span.hits);
      spans.set(i, new Span(span.start, span.length, span.hits - moved, span.misses + moved));
      misses -= moved;
    }
    if (spans.size() % KEPT == 0) {
      guards.put(guard, aged(spans, nowMillis));
    }
  }

  private static List<Span> aged(List<Span> spans, long nowMillis) {
    List<Span> aged = new ArrayList<>();
    for (Span span : spans) {
      for (Span longer = longer(span); longer.end() + KEPT * longer.length <= nowMillis; ) {
        span = longer;
        longer = longer(span);
      }
      append(aged, span);
    }
    return aged;
  }

  private static Span longer(Span span) {
    return new Span(span.start, span.length * GROWTH, span.hits, span.misses);
  }

  /** If the clock was set back, the last span takes the counts until it has caught up. */
  private static void append(List<Span> spans, Span span) {
    Span last = spans.isEmpty() ? null : spans.get(spans.size() - 1);
    if (last == null || span.start >= last.end()) {
      spans.add(span);
    } else {
      Span sum =
          new Span(last.start, last.length, last.hits + span.hits, last.misses + span.misses);
      spans.set(spans.size() - 1, sum);
    }
  }
}
