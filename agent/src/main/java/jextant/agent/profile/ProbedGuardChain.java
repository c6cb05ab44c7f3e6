package jextant.agent.profile;

import java.util.List;
import jextant.agent.metadata.GuardChain;
import jextant.agent.runtime.Receiver;
import jextant.agent.runtime.Site;
import jextant.agent.runtime.Slots;
import jextant.agent.types.Loader;
import jextant.agent.types.TypeInfo;

/**
 * A chain of class tests. Its own slot counts all its runs, so that a hit costs one increment. The
 * other has the classes that got past every comparison of classes.
 */
public final class ProbedGuardChain extends Probe {
  public final int missSlot = Slots.reserve();

  final GuardChain test;

  // The counts at the last report. They advance with no history too: in a pause, optimized code
  // counts misses but no runs, and those misses must not reach a later history.
  private long reportedRuns;
  private long reportedMisses;

  public ProbedGuardChain(GuardChain test) {
    this.test = test;
    Slots.keepForGuard(slot, missSlot);
  }

  @Override
  void addTo(Tally tally, Row method, Loader loader) {
    addTo(tally.guards, loader);
  }

  @Override
  void addTo(Row guards, Loader loader) {
    Row guard = guards.put(new GuardRows.OfGuard(test), 0);
    Site missed = (Site) Slots.counter(missSlot);
    guard.put(new GuardRows.OfOtherMisses(), missed.count());
    for (Receiver receiver : missed.receivers()) {
      if (isMiss(receiver)) {
        guard.put(new GuardRows.OfMiss(test, name(receiver)), receiver.count());
      }
    }
    // Last, so that no miss is in the rows without its run.
    long runs = countIn(slot);
    guard.count += runs;
    guard.put(new GuardRows.OfExpectedHits(), Math.round(runs * test.expected));
  }

  /** Adds the runs and the misses since the last call to each of the histories. */
  void report(List<History> histories, long nowMillis) {
    Site missed = (Site) Slots.counter(missSlot);
    long misses = missed.count();
    for (Receiver receiver : missed.receivers()) {
      misses += isMiss(receiver) ? receiver.count() : 0;
    }
    long newMisses = Math.max(0, misses - reportedMisses);
    // Read last, so that no miss is reported before its run.
    long newRuns = countIn(slot) - reportedRuns;
    if (newRuns > 0 || newMisses > 0) {
      for (History history : histories) {
        history.add(test, nowMillis, newRuns, newMisses);
      }
      reportedRuns += newRuns;
      reportedMisses += newMisses;
    }
  }

  @Override
  void release() {
    super.release();
    Slots.release(missSlot);
  }

  private boolean isMiss(Receiver receiver) {
    return receiver != null && !test.passesByName(name(receiver));
  }

  private static String name(Receiver receiver) {
    return ((TypeInfo) receiver.description).name();
  }
}
