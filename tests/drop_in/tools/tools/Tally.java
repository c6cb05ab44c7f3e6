package tools;

import java.util.Map;
import java.util.TreeMap;

/** Counts what a tool sees. At the JVM's exit it prints, as `event: count digest`, each event. */
public final class Tally {
  private static final Map<String, long[]> EVENTS = new TreeMap<>();

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(Tally::print));
  }

  /** The digest takes in numbers and strings by value, and other objects by class. */
  public static synchronized void add(String event, Object[] values) {
    long[] entry = EVENTS.computeIfAbsent(event, key -> new long[2]);
    entry[0]++;
    for (Object value : values) {
      boolean plain = value == null || value instanceof Number || value instanceof String;
      entry[1] = entry[1] * 31 + (plain ? "" + value : value.getClass().getName()).hashCode();
    }
  }

  public static void add(String event) {
    add(event, new Object[0]);
  }

  private static synchronized void print() {
    EVENTS.forEach((event, entry) -> System.out.printf("%s: %d %x%n", event, entry[0], entry[1]));
  }
}
