package jextant.agent.control;

/**
 * Takes the place of the JDK's logger in the shaded Py4J, and says nothing. The real one would
 * choose the log manager before the program can, and send Py4J's traffic to the program's log.
 */
public final class Logger {
  private static final Logger SILENT = new Logger();

  private Logger() {}

  public static Logger getLogger(String name) {
    return SILENT;
  }

  public void finest(String message) {}

  public void log(Level level, String message, Throwable thrown) {}
}
