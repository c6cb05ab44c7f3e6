package jextant.agent;

import java.io.File;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import jextant.agent.control.Attachment;
import jextant.agent.control.Control;
import jextant.agent.host.JavaBase;
import jextant.agent.host.Warnings;

/** Opens a session for {@code -javaagent}, or for an attach. {@link Agent} calls one at a time. */
public final class Startup {
  /** The first one that the JVM gave. Only the one that added a transformer can remove it. */
  private static Instrumentation instrumentation;

  private static boolean recordsFromStart;

  private Startup() {}

  public static void start(String text, Instrumentation given)
      throws IOException, ReflectiveOperationException {
    Warnings.open();
    Options options = optionsOrExit(text);
    if (JavaBase.hasRuntime()) {
      Warnings.warn("the agent is given twice; only the first one records");
      return;
    }
    Session session = open(options, given, false);
    recordsFromStart = true;
    if (options.control) {
      try {
        Control.add(session, false);
      } catch (IOException | RuntimeException | LinkageError failure) {
        Warnings.warn("live control is off: " + failure);
      }
    }
  }

  /** Does what {@code jextant attach} asks for in a folder, and answers there. */
  public static void attach(String folder, Instrumentation given) throws IOException {
    Warnings.open();
    Attachment.begin(
        new File(folder), text -> open(new Options(text), given, true), recordsFromStart);
  }

  /** A service that ran for a week on a mistyped option would have recorded the wrong thing. */
  private static Options optionsOrExit(String text) {
    try {
      return new Options(text);
    } catch (IllegalArgumentException wrong) {
      Warnings.warn(wrong.getMessage());
      System.exit(1);
      throw wrong;
    }
  }

  /** The probes must be in {@code java.lang} before any code that uses them links. */
  private static Session open(Options options, Instrumentation given, boolean late)
      throws IOException, ReflectiveOperationException {
    if (instrumentation == null) {
      if (JavaBase.hasRuntime()) {
        throw new IOException("another copy of the agent is in this JVM, or failed to start in it");
      }
      JavaBase.open(given);
      JavaBase.defineRuntime();
      instrumentation = given;
    }
    return Session.open(options, instrumentation, late);
  }
}
