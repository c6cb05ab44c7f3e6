package jextant.agent;

import java.io.IOException;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import jextant.agent.host.Daemons;
import jextant.agent.host.JavaBase;
import jextant.agent.host.Privileged;
import jextant.agent.host.Warnings;

/** Saves a session at intervals, and a last time at exit. */
final class Saver {
  private static final Set<Session> OPEN = new CopyOnWriteArraySet<>();

  static {
    JavaBase.atExit(() -> Privileged.call(Saver::saveAllLast));
  }

  private final Session session;
  private Thread thread;

  Saver(Session session) {
    this.session = session;
  }

  /** With an interval of 0, saves only at exit. */
  void start(long intervalMillis, boolean saveAtOnce) {
    OPEN.add(session);
    if (intervalMillis > 0) {
      if (saveAtOnce) {
        saveOrWarn();
      }
      long interval = TimeUnit.MILLISECONDS.toNanos(intervalMillis);
      thread = Daemons.keepRunning("jextant-saver", () -> saveEvery(interval));
    }
  }

  void stop() {
    OPEN.remove(session);
    LockSupport.unpark(thread);
  }

  void saveOrWarn() {
    try {
      session.save();
    } catch (IOException | RuntimeException | LinkageError | VirtualMachineError failure) {
      boolean isPlain = failure.getClass() == IOException.class;
      String cause = isPlain ? failure.getMessage() : failure.toString();
      Warnings.once(cause, "cannot write the profile " + session.path() + ": " + cause);
    }
  }

  private static Void saveAllLast() {
    for (Session open : OPEN) {
      open.saveLast();
    }
    return null;
  }

  /** Each save begins early enough to end an interval after the last one began, if it can. */
  private void saveEvery(long interval) {
    long due = System.nanoTime() + interval;
    while (OPEN.contains(session)) {
      long start = System.nanoTime();
      if (start - due < 0) {
        // A pending interrupt would end every pause at once.
        Thread.interrupted();
        LockSupport.parkNanos(due - start);
      } else {
        saveOrWarn();
        long took = System.nanoTime() - start;
        due = start + took + Math.max(interval / 2, interval - 2 * took);
      }
    }
  }
}
