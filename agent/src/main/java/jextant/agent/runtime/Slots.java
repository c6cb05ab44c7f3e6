package jextant.agent.runtime;

import java.util.ArrayList;
import java.util.List;
import jextant.agent.jdk.ForceInline;
import jextant.agent.jdk.Stable;

/**
 * The table of counters. It grows by pages and is never copied, so a probe needs no
 * synchronization. A slot is empty until its probe first runs, and is never handed out twice: code
 * can outlive its probes' removal on a thread's stack.
 */
public final class Slots {
  static final int PLAIN = 0;
  static final int SITE = 1;
  static final int REACH = 2;

  /** The fast path of a probe that optimized code leaves out. */
  public static final Object SKIP = new Object();

  public static final int PAGE_BITS = 12;
  public static final int PAGE_MASK = (1 << PAGE_BITS) - 1;

  private static final int PAGE_SIZE = 1 << PAGE_BITS;
  private static final int PAGES = 1 << 15;

  @Stable private static final Counter[][] TABLE = new Counter[PAGES][];
  private static final Object[][] FAST_PATHS = new Object[PAGES][];
  private static final boolean[][] GUARDS = new boolean[PAGES][];
  private static final short[] RELEASED = new short[PAGES];

  /** Takes the counts that no one wants. */
  private static final Site DISCARD = new Site(Counter.NO_SLOT);

  private static final Counter[] DISCARDED_PAGE = new Counter[PAGE_SIZE];
  private static final Object[] SKIPPED_PAGE = new Object[PAGE_SIZE];
  private static volatile int size;

  static {
    DISCARD.release();
    for (int i = 0; i < PAGE_SIZE; i++) {
      DISCARDED_PAGE[i] = DISCARD;
      SKIPPED_PAGE[i] = SKIP;
    }
  }

  private Slots() {}

  public static synchronized int reserve() {
    if (size % PAGE_SIZE == 0) {
      TABLE[size >>> PAGE_BITS] = new Counter[PAGE_SIZE];
      FAST_PATHS[size >>> PAGE_BITS] = new Object[PAGE_SIZE];
    }
    return size++;
  }

  public static Object[][] fastPaths() {
    return FAST_PATHS;
  }

  /** Returns null if the probe has not run. */
  @ForceInline
  public static Counter counter(int id) {
    return TABLE[id >>> PAGE_BITS][id & PAGE_MASK];
  }

  /**
   * Sets aside the slots of a chain of class tests: one for its runs, and one for its misses.
   *
   * <p>The first is filled by the thread that runs it, which so owns it from the start. Counts by
   * no owner would teach the JIT that the slow path is the usual one, for all probes.
   */
  public static synchronized void keepForGuard(int runs, int misses) {
    if (GUARDS[runs >>> PAGE_BITS] == null) {
      GUARDS[runs >>> PAGE_BITS] = new boolean[PAGE_SIZE];
    }
    GUARDS[runs >>> PAGE_BITS][runs & PAGE_MASK] = true;
    put(misses, new Site(misses)).isGuard = true;
  }

  public static List<Counter> warm() {
    return counters(true, false);
  }

  static List<Counter> warmWithGuards() {
    return counters(true, true);
  }

  /** Returns the counters of the probes that have run, warm or not. */
  public static List<Counter> used() {
    return counters(false, false);
  }

  public static void release(int id) {
    Counter counter = discard(id);
    if (counter != null && counter != DISCARD) {
      counter.release();
    }
  }

  static synchronized void setFastPath(int id, Object fastPath) {
    if (counter(id) != DISCARD) {
      FAST_PATHS[id >>> PAGE_BITS][id & PAGE_MASK] = fastPath;
    }
  }

  static Counter fill(int id, int kind) {
    try {
      Counter counter =
          put(
              id,
              kind == PLAIN ? new Counter(id, true) : kind == SITE ? new Site(id) : new Reach());
      // There are few guards, and the JIT may compile a method before one of its chains is warm.
      if (counter.isGuard) {
        counter.warm();
      }
      return counter;
    } catch (VirtualMachineError failure) {
      // Out of stack or memory. The next run of the probe tries again.
      return DISCARD;
    }
  }

  private static List<Counter> counters(boolean warmOnly, boolean withGuards) {
    List<Counter> found = new ArrayList<>();
    for (int page = 0; page * PAGE_SIZE < size; page++) {
      for (Counter counter : TABLE[page] == DISCARDED_PAGE ? new Counter[0] : TABLE[page]) {
        if (counter != null
            && (withGuards || !counter.isGuard)
            && (warmOnly ? counter.isWarm() : counter != DISCARD)) {
          found.add(counter);
        }
      }
    }
    return found;
  }

  private static synchronized Counter put(int id, Counter counter) {
    Counter[] page = TABLE[id >>> PAGE_BITS];
    if (page[id & PAGE_MASK] == null) {
      boolean[] guards = GUARDS[id >>> PAGE_BITS];
      counter.isGuard = guards != null && guards[id & PAGE_MASK];
      page[id & PAGE_MASK] = counter;
    }
    return page[id & PAGE_MASK];
  }

  private static synchronized Counter discard(int id) {
    Counter counter = counter(id);
    if (counter != DISCARD) {
      setFastPath(id, SKIP);
      TABLE[id >>> PAGE_BITS][id & PAGE_MASK] = DISCARD;
      if (++RELEASED[id >>> PAGE_BITS] == PAGE_SIZE) {
        TABLE[id >>> PAGE_BITS] = DISCARDED_PAGE;
        FAST_PATHS[id >>> PAGE_BITS] = SKIPPED_PAGE;
        GUARDS[id >>> PAGE_BITS] = null;
      }
    }
    return counter;
  }
}
