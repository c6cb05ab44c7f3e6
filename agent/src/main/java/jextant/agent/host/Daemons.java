package jextant.agent.host;

import java.util.concurrent.locks.LockSupport;

/** Makes the agent's threads. */
public final class Daemons {
  private static final long RETRY_NANOS = 1_000_000_000;

  private Daemons() {}

  /** Starts a task that is run again if it fails. On a full heap, even a warning fails. */
  public static Thread keepRunning(String name, Runnable task) {
    return start(name, () -> persist(task));
  }

  /** Starts a daemon outside the main group, where a program may count or join its threads. */
  public static Thread start(String name, Runnable task) {
    ThreadGroup group = Thread.currentThread().getThreadGroup();
    while (group.getParent() != null) {
      group = group.getParent();
    }
    Thread thread = new Thread(group, task, name);
    thread.setDaemon(true);
    thread.setContextClassLoader(null);
    // The program's default handler may end the process.
    thread.setUncaughtExceptionHandler((it, failure) -> Warnings.warn(name + " ended: " + failure));
    thread.start();
    return thread;
  }

  private static void persist(Runnable task) {
    while (true) {
      try {
        task.run();
        return;
      } catch (VirtualMachineError failure) {
        LockSupport.parkNanos(RETRY_NANOS);
      }
    }
  }
}
