package jextant.agent.runtime;

import java.lang.ref.WeakReference;

/** The classes and methods that one place reached by reflection or the like. None is sampled. */
public final class Reach extends Counter {
  private static final int MAX_TARGETS = 1 << 14;
  private static final int MAX_RECENT = 1 << 10;

  public final Bag targets = new Bag(MAX_TARGETS);

  /** Spares a program that keeps its {@code Method} objects the cost of describing them again. */
  private Recent[] recent = new Recent[4];

  private static final class Recent extends WeakReference<Object> {
    final int hash;
    final Counter counter;

    Recent(Object subject, Counter counter) {
      super(subject);
      this.hash = System.identityHashCode(subject);
      this.counter = counter;
    }
  }

  Reach() {
    super(NO_SLOT, true);
  }

  void record(Object subject) {
    int hash = System.identityHashCode(subject);
    Recent[] cache = recent;
    // Two places for each, so that two subjects that collide do not keep displacing each other.
    for (int way = 0; cache != null && way < 2; way++) {
      Recent known = cache[(hash ^ way) & (cache.length - 1)];
      if (known != null && known.hash == hash && known.get() == subject) {
        known.counter.increment();
        return;
      }
    }
    if (state != RELEASED) {
      meet(subject, hash);
    }
  }

  @Override
  synchronized void release() {
    super.release();
    recent = new Recent[2];
    targets.release();
  }

  private void meet(Object subject, int hash) {
    boolean outermost = Reentry.enter();
    try {
      Counter counter = targets.counterFor(Settings.observer.target(subject));
      if (counter != null) {
        counter.increment();
      }
      Recent[] cache = recent;
      if (cache == null || cache.length < Math.min(MAX_RECENT, targets.counts.size() * 4)) {
        recent = cache = new Recent[cache == null ? 4 : cache.length * 2];
      }
      int slot = hash & (cache.length - 1);
      cache[slot ^ 1] = cache[slot] == null ? cache[slot ^ 1] : cache[slot];
      cache[slot] = new Recent(subject, counter == null ? this : counter);
    } catch (RuntimeException | LinkageError | VirtualMachineError failure) {
      // Out of stack or memory, most likely. The next call tries again.
    } finally {
      Reentry.leave(outermost);
    }
  }
}
