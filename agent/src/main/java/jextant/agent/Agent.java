package jextant.agent;

import java.lang.instrument.Instrumentation;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;

/**
 * The entry points of {@code -javaagent} and of {@code jextant attach}.
 *
 * <p>The JVM puts this class on the application's class path. The rest of the agent gets a loader
 * of its own, so that the access it is granted to {@code java.lang} is not the application's too.
 */
public final class Agent {
  /** Kept for later attaches: the probes can be defined only once, and belong to this loader. */
  private static ClassLoader loader;

  private Agent() {}

  public static void premain(String options, Instrumentation instrumentation) {
    enter("start", options, instrumentation);
  }

  public static void agentmain(String folder, Instrumentation instrumentation) {
    enter("attach", folder, instrumentation);
  }

  /** An exception from {@code premain} would abort the JVM, so none gets out. */
  private static synchronized void enter(
      String method, String argument, Instrumentation instrumentation) {
    try {
      if (loader == null) {
        URL jar = Agent.class.getProtectionDomain().getCodeSource().getLocation();
        loader = new URLClassLoader(new URL[] {jar}, null);
      }
      Class.forName("jextant.agent.Startup", true, loader)
          .getMethod(method, String.class, Instrumentation.class)
          .invoke(null, argument, instrumentation);
    } catch (Throwable failure) {
      Throwable cause = failure;
      while (cause instanceof InvocationTargetException
          || cause instanceof ExceptionInInitializerError && cause.getCause() != null) {
        cause = cause.getCause();
      }
      System.err.println("jextant: the agent could not start, and records nothing: " + cause);
    }
  }
}
