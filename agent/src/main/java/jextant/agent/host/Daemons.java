package jextant.agent.host;

/** Makes the agent's threads. */
public final class Daemons {
  private Daemons() {}

  /** Outside the main group, where a program that counts or joins its threads would meet it. */
  public static Thread start(String name, Runnable task) {
    ThreadGroup group = Thread.currentThread().getThreadGroup();
    while (group.getParent() != null) {
      group = group.getParent();
    }
    Thread thread = new Thread(group, task, name);
    thread.setDaemon(true);
    thread.setContextClassLoader(null);
    thread.start();
    return thread;
  }
}
