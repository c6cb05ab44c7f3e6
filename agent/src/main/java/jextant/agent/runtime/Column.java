package jextant.agent.runtime;

import jextant.agent.jdk.ForceInline;
import jextant.agent.jdk.Stable;

/**
 * A cell for each stripe of threads. Many columns share a page, which has a row for each stripe, so
 * the cells in one cache line belong to the same threads.
 */
final class Column {
  private static final int ROW = 256;

  /** A cache line at the start of each row keeps the rows, and the array's header, apart. */
  private static final int FIRST = 8;

  private static final int STRIPE_MASK = Threads.STRIPES - 1;
  private static final int PAGE_BYTES = ROW * Threads.STRIPES * Long.BYTES;

  /** Columns may take as much memory again as the whole {@link MemoryBudget}. */
  private static final int MAX_PAGES = (int) Math.max(1, MemoryBudget.SIZE / PAGE_BYTES);

  private static long[] newest;
  private static int next = ROW;
  private static int pages;
  private static Column free;

  // Not declared as an array, whose elements would count as constants too.
  @Stable private final Object page;
  @Stable private final int index;
  private Column nextFree;

  private Column(long[] page, int index) {
    this.page = page;
    this.index = index;
  }

  /** Takes no lock, and so may be wrong for a moment. */
  static boolean isAvailable() {
    return free != null || next < ROW || pages < MAX_PAGES;
  }

  /** Returns a column of zeros, or null if there is no room for one. */
  static synchronized Column allocate() {
    if (free != null) {
      Column reused = free;
      free = reused.nextFree;
      for (int stripe = 0; stripe < Threads.STRIPES; stripe++) {
        reused.cells()[reused.at(stripe)] = 0;
      }
      return reused;
    }
    if (next == ROW) {
      if (pages == MAX_PAGES) {
        return null;
      }
      newest = new long[ROW * Threads.STRIPES];
      next = FIRST;
      pages++;
    }
    return new Column(newest, next++);
  }

  static synchronized void release(Column column) {
    if (column != null) {
      column.nextFree = free;
      free = column;
    }
  }

  /** Returns false, and counts nothing, if that could lose a count that must be exact. */
  boolean increment() {
    long thread = Threads.id();
    if (ProbeMode.isExact() && !Threads.ownsStripe(thread)) {
      return false;
    }
    cells()[at(Threads.stripe(thread))]++;
    return true;
  }

  @ForceInline
  long decrement(long thread) {
    return --((long[]) page)[((int) thread & STRIPE_MASK) * ROW + index];
  }

  void set(long value) {
    cells()[at(Threads.stripe(Threads.id()))] = value;
  }

  long sum() {
    long sum = 0;
    for (int stripe = 0; stripe < Threads.STRIPES; stripe++) {
      sum += cells()[at(stripe)];
    }
    return sum;
  }

  private long[] cells() {
    return (long[]) page;
  }

  private int at(int stripe) {
    return stripe * ROW + index;
  }
}
