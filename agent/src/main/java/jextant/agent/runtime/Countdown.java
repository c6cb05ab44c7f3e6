package jextant.agent.runtime;

import jextant.agent.jdk.ForceInline;
import jextant.agent.jdk.Stable;

/**
 * The calls that each thread has left until a site's next sample. The thread that made it has a
 * field, whose address is a constant in optimized code, and the others have a {@link Column}.
 */
public final class Countdown {
  @Stable private final long owner = Threads.id();
  @Stable private final Column others;
  private long left;

  private Countdown(Column others) {
    this.others = others;
  }

  /** Returns null if there is no room for one. */
  static Countdown allocate() {
    Column column = Column.allocate();
    return column == null ? null : new Countdown(column);
  }

  /** Takes one call from this thread's, and returns what is left. */
  @ForceInline
  public long next() {
    long thread = Threads.UNSAFE.getLong(Thread.currentThread(), Threads.ID);
    return thread == owner ? --left : others.decrement(thread);
  }

  void set(long calls) {
    if (Threads.id() == owner) {
      left = calls;
    } else {
      others.set(calls);
    }
  }

  void release() {
    Column.release(others);
  }
}
