package jextant.agent.profile;

import java.lang.reflect.Field;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import jextant.agent.metadata.GuardList;

/**
 * Counts on a guard's probes, with one "runs/misses" argument for each tick, and prints the hits
 * and misses of its spans. An argument that ends in "!" is a tick in a pause. It needs the agent.
 */
public class LateMisses {
  private static final String LIST =
      """
      {"format": 1, "run": "plan", "name": "app.jar", "classes": [{
        "class": "App", "original_hash": 0, "crc32": 0,
        "originals": [{"class": "App", "method": "run", "descriptor": "()V"}],
        "methods": [{"method": "run", "descriptor": "()V", "of": 0, "tests": [{
          "kind": "guard", "expected": 1, "index": 0, "last_compare": 0,
          "site": {"class": "App", "method": "run", "descriptor": "()V", "index": 0, "callee": "go"}
        }]}]
      }]}
      """;

  public static void main(String[] ticks) throws Exception {
    GuardList list = new GuardList(LIST.getBytes(StandardCharsets.UTF_8));
    ProbedGuardChain guard =
        new ProbedGuardChain(list.classes.get("App").methods.get("run()V").tests.get(0));
    History history = new History();
    for (int tick = 0; tick < ticks.length; tick++) {
      String[] counts = ticks[tick].split("[/!]");
      count(guard, Integer.parseInt(counts[0]), Long.parseLong(counts[1]));
      guard.report(ticks[tick].endsWith("!") ? List.of() : List.of(history), 250L * tick);
    }
    Field guards = History.class.getDeclaredField("guards");
    guards.setAccessible(true);
    for (Object each : (List<?>) ((Map<?, ?>) guards.get(history)).values().iterator().next()) {
      History.Span span = (History.Span) each;
      System.out.println(span.hits + "/" + span.misses);
    }
  }

  /** The probes' classes are in {@code java.lang}, where javac does not look for them. */
  private static void count(ProbedGuardChain guard, int runs, long misses) throws Exception {
    Class<?> probes = Class.forName("java.lang.JextantProbes");
    for (int run = 0; run < runs; run++) {
      probes.getMethod("count", int.class).invoke(null, guard.slot);
    }
    Class<?> slots = Class.forName("java.lang.JextantSlots");
    Object missed = slots.getMethod("counter", int.class).invoke(null, guard.missSlot);
    missed.getClass().getMethod("creditOthers", long.class).invoke(missed, misses);
  }
}
