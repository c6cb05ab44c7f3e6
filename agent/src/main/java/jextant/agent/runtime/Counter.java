package jextant.agent.runtime;

import jextant.agent.jdk.ForceInline;
import jextant.agent.jdk.Stable;

/**
 * How often a probe ran.
 *
 * <p>One thread owns a plain field, and the others share an atomic one. Once the counter is
 * <i>warm</i>, they get a {@link Column} in its place, and optimized code gets a fast path.
 */
public class Counter {
  static final int NO_SLOT = -1;

  /** Well below the count at which the optimizing compiler takes a method. */
  public static final int WARM_AT = 1000;

  static final byte COLD = 0;
  static final byte WARM = 1;
  static final byte SWITCHED_OFF = 2;
  static final byte RELEASED = 3;

  private static final long SHARED = Threads.offset(Counter.class, "shared");

  byte state;

  /** A guard's counter is never switched off, and takes no part in sampling. */
  boolean isGuard;

  /** A thread's id, or 0. */
  @Stable long owner;

  long own;

  private final int slot;
  private Column column;
  private volatile long shared;

  Counter(int slot, boolean isOwned) {
    this.slot = slot;
    this.owner = isOwned ? Threads.id() : 0;
  }

  public final long count() {
    Column cells = column;
    return own + Math.max(0, shared) + (cells == null ? 0 : cells.sum());
  }

  /** Returns how often the probe ran, which for a site is more than its own count. */
  public long total() {
    return count();
  }

  public final boolean isWarm() {
    return state == WARM || state == SWITCHED_OFF;
  }

  /** Switches a warm probe off or on, with effect from the next change of the {@link ProbeMode}. */
  public final synchronized void setOff(boolean isOff) {
    if (isWarm()) {
      state = isOff ? SWITCHED_OFF : WARM;
    }
  }

  /** Adds the runs that a switched-off probe is estimated to have missed. */
  public void credit(long runs) {
    add(runs);
  }

  @ForceInline
  public final boolean countIfOwner() {
    if (Threads.UNSAFE.getLong(Thread.currentThread(), Threads.ID) == owner) {
      own++;
      return true;
    }
    return false;
  }

  final void increment() {
    if (!countIfOwner()) {
      Column cells = column;
      if (cells == null || !cells.increment()) {
        incrementShared();
      }
    } else if (state == COLD && own >= WARM_AT) {
      tryWarming();
    }
  }

  /** Returns the shared count as it was, which is negative once it has been taken. */
  final long add(long runs) {
    return Threads.UNSAFE.getAndAddLong(this, SHARED, runs);
  }

  /** Empties a cold counter that has no owner for good, and returns what it held. */
  final synchronized long take() {
    state = RELEASED;
    return Threads.UNSAFE.getAndSetLong(this, SHARED, Long.MIN_VALUE);
  }

  /** Runs in place of a count that came after {@link #take}. */
  void countedLate() {}

  /** Returns the object that the fast path counts with, or null. See {@code Gate}. */
  Object fastPath() {
    return this;
  }

  final synchronized void publish() {
    if (slot != NO_SLOT && isWarm()) {
      Slots.setFastPath(slot, ProbeMode.skips(state == SWITCHED_OFF) ? Slots.SKIP : fastPath());
    }
  }

  final void tryWarming() {
    try {
      warm();
    } catch (VirtualMachineError failure) {
      // Out of stack or memory. The next count tries again.
    }
  }

  synchronized void warm() {
    if (state == COLD) {
      state = WARM;
      owner = owner == 0 ? Threads.id() : owner;
      publish();
    }
  }

  /** Code that still runs may go on counting, but not in a column that is now another's. */
  synchronized void release() {
    state = RELEASED;
    Column.release(column);
    column = null;
  }

  private void incrementShared() {
    long before = add(1);
    try {
      if (before < 0) {
        countedLate();
      } else if (column != null) {
        Threads.claimStripe();
      } else if (before >= WARM_AT && state != RELEASED && Column.isAvailable()) {
        spread();
      } else if (before >= WARM_AT && state == COLD) {
        warm();
      }
    } catch (VirtualMachineError failure) {
      // Out of stack or memory. The next count tries again.
    }
  }

  private synchronized void spread() {
    warm();
    if (column == null && state != RELEASED) {
      column = Column.allocate();
    }
  }
}
