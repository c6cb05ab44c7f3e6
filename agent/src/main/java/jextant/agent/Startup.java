package jextant.agent;

import java.io.IOException;
import java.lang.instrument.Instrumentation;
import jextant.agent.host.JavaBase;
import jextant.agent.host.Warnings;

/**
 * Puts the probes into {@code java.lang}, which must happen before any code that uses them links.
 */
public final class Startup {
  private Startup() {}

  public static void start(String text, Instrumentation instrumentation)
      throws IOException, ReflectiveOperationException {
    Warnings.open();
    if (JavaBase.hasRuntime()) {
      Warnings.warn("the agent is given twice; only the first one records");
      return;
    }
    Options options = new Options(text);
    JavaBase.open(instrumentation);
    JavaBase.defineRuntime();
    Session.open(options, instrumentation, false);
  }
}
