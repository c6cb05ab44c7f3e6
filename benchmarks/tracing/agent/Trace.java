package tracer;

/**
 * The events of the main thread, as one hash for each block of them. The probes call this class. A
 * point in the trace is a section, and the number of events that it has had.
 */
public final class Trace {
  private static final int BLOCK = 1 << 16;
  private static final String SHOWN = System.getProperty("tracer.show");
  private static final Thread MAIN = Thread.currentThread();
  private static final StringBuffer LINES = new StringBuffer();

  private static String section;
  private static long events;
  private static long hash;
  private static boolean isShown;
  private static long elsewhere;
  private static String calledClass;
  private static String calledMethod;

  private Trace() {}

  public static void startSection(String name) {
    if (section != null) {
      endBlock();
    }
    section = name;
    events = 0;
    write("section\t" + name);
    startBlock();
  }

  /** A method entry or a field access. */
  public static void event(String what) {
    if (Thread.currentThread() != MAIN) {
      elsewhere++;
      return;
    }
    if (events % BLOCK == 0 && events > 0) {
      endBlock();
      startBlock();
    }
    events++;
    calledMethod = null;
    add(what.hashCode());
    if (isShown) {
      write("event\t" + what);
    }
  }

  public static void argument(long value) {
    if (Thread.currentThread() == MAIN) {
      add(value);
      if (isShown) {
        write("argument\t" + value);
      }
    }
  }

  public static void argument(double value) {
    argument(Double.doubleToLongBits(value));
  }

  /**
   * Strings and boxed numbers count by their value, and other objects by their class. So does a
   * string that names a lambda's class, since that name has an address in it.
   */
  public static void argument(Object value) {
    if (Thread.currentThread() == MAIN) {
      Class<?> type = value == null ? Void.class : value.getClass();
      String name = type.isHidden() ? "a hidden class" : type.getName();
      boolean isText = value instanceof String text && !text.contains("/0x");
      boolean isValue =
          isText || type == Integer.class || type == Long.class || type == Double.class;
      long digest = isValue ? value.hashCode() : 0;
      add(digest << 32 ^ name.hashCode());
      if (isShown) {
        write("argument\t" + (isValue ? "'" + value + "'" : name).replaceAll("[^ -~]", "?"));
      }
    }
  }

  /** Comes before a virtual call, with the names in its instruction. It is no event. */
  public static void call(String owner, String method) {
    if (Thread.currentThread() == MAIN) {
      calledClass = owner;
      calledMethod = method;
    }
  }

  /** The entry of an annotated method, where it also matters which class the call has named. */
  public static void annotatedEntry(String what, String method) {
    boolean isNamed = Thread.currentThread() == MAIN && method.equals(calledMethod);
    event(what);
    if (isNamed) {
      add(calledClass.hashCode());
      if (isShown) {
        write("argument\tcalled through " + calledClass);
      }
    }
  }

  static long events() {
    return events;
  }

  static void load(String name) {
    if (Thread.currentThread() == MAIN) {
      write("load\t" + name + "\t" + events);
    }
  }

  static void write(String line) {
    LINES.append(line + "\n");
  }

  static String finish() {
    endBlock();
    write("elsewhere\t" + elsewhere);
    return LINES.toString();
  }

  private static void add(long value) {
    hash = (Long.rotateLeft(hash, 23) + value + 1) * 0x9E3779B97F4A7C15L;
  }

  private static void startBlock() {
    hash = 0;
    isShown = (section + ":" + events / BLOCK).equals(SHOWN);
  }

  private static void endBlock() {
    write("block\t" + events + "\t" + hash);
  }
}
