package jextant.agent.control;

import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import jextant.agent.host.Daemons;
import jextant.agent.host.Warnings;
import jextant.agent.runtime.Reentry;

/** Runs the tasks of live control, each on a daemon thread. */
final class Background {
  interface Task {
    void run() throws IOException;
  }

  private static final long NAP_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  private Background() {}

  static void start(String name, Task task) {
    Daemons.start("jextant-" + name, () -> run(name, task));
  }

  /** Waits a moment. An interrupt from the program is dropped, or it would close a channel. */
  static void nap() {
    LockSupport.parkNanos(NAP_NANOS);
    Thread.interrupted();
  }

  /** Nothing gets out: the program's handler of uncaught exceptions might stop the JVM. */
  private static void run(String name, Task task) {
    try {
      Reentry.enter();
      task.run();
    } catch (Throwable failure) {
      Warnings.once("thread " + name, "the " + name + " thread failed: " + failure);
    }
  }
}
