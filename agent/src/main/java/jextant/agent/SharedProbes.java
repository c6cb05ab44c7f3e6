package jextant.agent;

import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.util.concurrent.locks.LockSupport;
import jextant.agent.host.Daemons;
import jextant.agent.host.Warnings;
import jextant.agent.instrument.ClassFilter;
import jextant.agent.instrument.ProbeInstaller;
import jextant.agent.instrument.Transformer;
import jextant.agent.observer.ProgramObserver;
import jextant.agent.profile.History;
import jextant.agent.profile.Mode;
import jextant.agent.profile.Registry;
import jextant.agent.profile.Tally;
import jextant.agent.runtime.ProbeMode;
import jextant.agent.runtime.Reentry;
import jextant.agent.runtime.Settings;
import jextant.agent.runtime.Threads;
import jextant.agent.sampling.Governor;
import jextant.agent.types.Loader;

/** The probes in this JVM, from their placing to their removal. All sessions share them. */
final class SharedProbes {
  final Mode mode;

  private final UpkeepPacer pacer = new UpkeepPacer();
  private final Registry registry = new Registry();
  private final ProgramObserver observer = new ProgramObserver();
  private final Governor governor = new Governor();
  private final ProbeInstaller installer;
  private final Thread upkeep;
  private volatile boolean removed;

  SharedProbes(Options options, Instrumentation instrumentation, boolean late) throws IOException {
    mode = options.mode;
    Settings.observeWith(observer);
    try {
      observer.warmUp();
    } catch (ReflectiveOperationException failure) {
      throw new IOException("the probes do not work on this JVM", failure);
    }
    ClassFilter filter = new ClassFilter(options.includes, options.excludes);
    installer =
        new ProbeInstaller(new Transformer(filter, registry, mode, options.loops), instrumentation);
    switchProbesOn();
    try {
      installer.place(late);
      upkeep = Daemons.keepRunning("jextant-upkeep", this::keepUp);
    } catch (IOException | RuntimeException | Error failure) {
      takeOut();
      throw failure;
    }
  }

  /** Notes a session that wants counts from now on. Every method that runs will be seen. */
  synchronized void listen(History history) {
    switchProbesOn();
    registry.updateHistories();
    registry.histories.add(history);
  }

  synchronized void stopListening(History history) {
    registry.updateHistories();
    registry.histories.remove(history);
    if (registry.histories.isEmpty()) {
      governor.stop();
      ProbeMode.disable();
    }
  }

  /**
   * Returns all the counts so far. With {@code endOffPeriod}, later runs are counted, not
   * estimated.
   */
  synchronized Tally snapshot(boolean endOffPeriod) {
    if (endOffPeriod && !registry.histories.isEmpty()) {
      switchProbesOn();
    }
    governor.settle();
    registry.updateHistories();
    return registry.snapshot();
  }

  /** Adds the unprofiled receivers that a session's counts show at hot calls with no guard. */
  synchronized void addDrift(Tally tally) {
    registry.drift.addTo(tally);
  }

  synchronized boolean isOffPeriod() {
    return governor.isOffPeriod();
  }

  int classes() {
    return registry.size();
  }

  synchronized void remove() {
    takeOut();
    LockSupport.unpark(upkeep);
  }

  private void takeOut() {
    removed = true;
    governor.stop();
    ProbeMode.disable();
    installer.remove();
    registry.releaseSlots();
    Loader.forgetAllClasses();
    Settings.observeWith(null);
  }

  private void switchProbesOn() {
    if (mode == Mode.SAMPLED) {
      governor.beginOnPeriod();
    } else {
      ProbeMode.exact();
    }
  }

  private void keepUp() {
    Reentry.enter();
    boolean isFirst = true;
    while (!removed) {
      long work = 0;
      try {
        if (isFirst) {
          observer.findCallersIn(registry);
        } else {
          work = tick();
        }
      } catch (RuntimeException | LinkageError | VirtualMachineError failure) {
        Warnings.once("upkeep", "counts and contexts may be off: " + failure);
      }
      isFirst = false;
      // A pending interrupt would end every pause at once.
      Thread.interrupted();
      LockSupport.parkNanos(pauseAfter(work));
    }
  }

  private synchronized long pauseAfter(long work) {
    return pacer.pauseAfter(work, governor.longestPause());
  }

  /** Returns the time taken, less the sweep's: unloaded classes would pile up in a long pause. */
  private synchronized long tick() {
    if (removed) {
      return 0;
    }
    registry.sweep();
    long start = System.nanoTime();
    registry.updateHistories();
    governor.tick(registry.takeNewParents());
    Threads.forgetEnded();
    return System.nanoTime() - start;
  }
}
