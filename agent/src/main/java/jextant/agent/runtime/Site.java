package jextant.agent.runtime;

import jextant.agent.jdk.DontInline;

/**
 * The receivers at one call. Its own count is of the calls that belong to none of them.
 *
 * <p>A cold site looks up the class of each call. A warm one that has seen one class compares with
 * it in line. A warm polymorphic one counts down, and takes a sample when it reaches zero: of the
 * receiver, unless counts are exact, and now and then of the calling context.
 */
public final class Site extends Counter {
  private static final int MAX_RECEIVERS = 256;
  private static final int MAX_CONTEXTS = 256;

  /** A full site gives a rare class's place to a new one after this many calls without one. */
  private static final int PATIENCE = 64;

  private Receiver first;
  private boolean isPolymorphic;
  private Countdown countdown;
  private volatile Receiver[] table = Receivers.NONE;
  private volatile Bag contexts;
  private int size;
  private boolean closed;

  // Threads race on these, and a lost update only moves a sample.
  private long seen;
  private long nextContext;
  private long missed;
  private int random = System.identityHashCode(this);

  Site(int slot) {
    super(slot, false);
  }

  /** Returns the receivers, with nulls among them. */
  public Receiver[] receivers() {
    return table.clone();
  }

  /** Returns null if no context was sampled. */
  public Bag contexts() {
    return contexts;
  }

  @Override
  public long total() {
    long total = count();
    for (Receiver receiver : table) {
      total += receiver == null ? 0 : receiver.count();
    }
    return total;
  }

  public boolean isPolymorphic() {
    return isPolymorphic;
  }

  /** Credits the only receiver of a site that was monomorphic when it was switched off. */
  @Override
  public void credit(long runs) {
    first.credit(runs);
  }

  /** Adds estimated calls that belong to no receiver. */
  public void creditOthers(long calls) {
    add(calls);
  }

  void record(Class<?> type, Class<?> self) {
    Countdown left = countdown;
    if (left == null) {
      Receiver receiver = first;
      receiver = receiver != null && receiver.is(type) ? receiver : receiverFor(type, 1);
      countOn(receiver);
      if (state == COLD ? ++seen >= WARM_AT : !isPolymorphic && receiver != first) {
        tryWarming();
      }
      return;
    }
    if (ProbeMode.isExact()) {
      Receiver known = Receivers.find(table, type);
      countOn(known != null ? known : receiverFor(type, 1));
    }
    if (left.next() < 0) {
      sample(type, self, left);
    }
  }

  /** Counts each call exactly, in any probe mode, and takes no context. */
  @DontInline
  void recordMiss(Class<?> type) {
    Receiver known = Receivers.find(table, type);
    countOn(known != null ? known : receiverFor(type, 1));
  }

  @Override
  Object fastPath() {
    return !isPolymorphic ? first : ProbeMode.isExact() ? null : countdown;
  }

  @Override
  synchronized void warm() {
    if (state != RELEASED && !isPolymorphic) {
      isPolymorphic = size != 1 || count() > 0;
      countdown = isPolymorphic ? Countdown.allocate() : null;
      state = WARM;
      publish();
    }
  }

  @Override
  synchronized void release() {
    super.release();
    closed = true;
    isPolymorphic = true;
    if (countdown != null) {
      countdown.release();
      countdown = null;
    }
    for (Receiver receiver : table) {
      if (receiver != null) {
        receiver.release();
      }
    }
    MemoryBudget.giveBack((long) MemoryBudget.ENTRY * Math.max(0, size - 1));
    if (contexts != null) {
      contexts.release();
    }
  }

  private void countOn(Receiver receiver) {
    if (receiver == null) {
      add(1);
    } else {
      receiver.increment();
    }
  }

  /** This call stands for itself and for those up to the next sample. The gap is random. */
  @DontInline
  private void sample(Class<?> type, Class<?> self, Countdown left) {
    long calls = 1 + around(SampleGaps.toReceiver(seen));
    left.set(calls - 1);
    if (!ProbeMode.isExact()) {
      Receiver receiver = receiverFor(type, calls);
      if (receiver == null || receiver.add(calls) < 0) {
        add(calls);
      }
    }
    seen += calls;
    if (seen >= nextContext) {
      long gap = SampleGaps.toContext(seen);
      nextContext = seen + around(gap);
      sampleContext(type, self, gap);
    }
  }

  /** Returns a number from 0 to twice the mean. */
  private long around(long mean) {
    int bits = random += 0x9E3779B9;
    bits = (bits ^ bits >>> 16) * 0x85EBCA6B;
    bits = (bits ^ bits >>> 13) * 0xC2B2AE35;
    return (long) ((bits >>> 8) * 0x1p-24 * (2 * mean + 1));
  }

  private void sampleContext(Class<?> type, Class<?> self, long calls) {
    boolean outermost = Reentry.enter();
    try {
      Counter counter = contextBag().counterFor(Settings.observer.context(type, self));
      if (counter != null) {
        counter.add(calls);
      }
    } catch (RuntimeException | LinkageError | VirtualMachineError failure) {
      // Out of stack or memory, most likely. There will be other samples.
    } finally {
      Reentry.leave(outermost);
    }
  }

  private synchronized Bag contextBag() {
    if (contexts == null) {
      contexts = new Bag(MAX_CONTEXTS);
    }
    return contexts;
  }

  @DontInline
  private Receiver receiverFor(Class<?> type, long calls) {
    Receiver known = Receivers.find(table, type);
    if (known != null || closed) {
      return known;
    }
    boolean isFull = size == MAX_RECEIVERS || size > 0 && !MemoryBudget.has(MemoryBudget.ENTRY);
    if (isFull && (missed += calls) / PATIENCE == (missed - calls) / PATIENCE) {
      return null;
    }
    boolean outermost = Reentry.enter();
    try {
      Receiver displaced = isFull ? Receivers.rarest(table, missed) : null;
      if (isFull && displaced == null) {
        return null;
      }
      Object description = Settings.observer.describe(type);
      boolean isPermanent = Settings.observer.isPermanent(description);
      boolean stays = size == 0 || isGuard;
      return admit(type, new Receiver(type, description, isPermanent, this, stays), displaced);
    } catch (SecurityException forbidden) {
      // Asking again on every call would slow the program to a crawl.
      closed = true;
      return null;
    } catch (RuntimeException | LinkageError | VirtualMachineError failure) {
      // Out of stack or memory, most likely. The next call tries again.
      return null;
    } finally {
      Reentry.leave(outermost);
    }
  }

  // Nothing under this lock can block, so it pins no virtual thread.
  private synchronized Receiver admit(Class<?> type, Receiver added, Receiver displaced) {
    Receiver known = Receivers.find(table, type);
    if (known != null || closed) {
      return known;
    }
    if (displaced == null) {
      if (size == MAX_RECEIVERS || size > 0 && !MemoryBudget.take(MemoryBudget.ENTRY)) {
        return null;
      }
      table = Receivers.with(table, size + 1, added, null);
      first = size++ == 0 ? added : first;
      // A new class often makes the JIT compile the site again, and then it should be sampled.
      if (isPolymorphic && state == SWITCHED_OFF) {
        state = WARM;
        publish();
      }
      return added;
    }
    synchronized (displaced) {
      if (displaced.state != COLD) {
        return null;
      }
      table = Receivers.with(table, size, added, displaced);
      add(displaced.take());
      missed = 0;
      return added;
    }
  }
}
