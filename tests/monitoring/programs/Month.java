package jextant.agent.profile;

import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;
import jextant.agent.metadata.GuardChain;
import jextant.agent.metadata.GuardList;

/** Gives a history four hits a second for 30 days, sets the clock back, and prints the spans. */
public class Month {
  public static void main(String[] arguments) throws Exception {
    byte[] json = ClassLoader.getSystemResourceAsStream(GuardList.RESOURCE).readAllBytes();
    GuardChain test =
        new GuardList(json)
            .classes.values().stream()
                .flatMap(listed -> listed.methods.values().stream())
                .flatMap(method -> method.tests.stream())
                .findFirst()
                .orElseThrow();
    History history = new History();
    long start = 1_800_000_000_123L;
    for (long tick = 0; tick < 30 * 86_400 * 4; tick++) {
      history.add(test, start + 250 * tick, 1, 0);
    }
    history.add(test, start, 1, 0);
    Field guards = History.class.getDeclaredField("guards");
    guards.setAccessible(true);
    for (Object each : (List<?>) ((Map<?, ?>) guards.get(history)).values().iterator().next()) {
      History.Span span = (History.Span) each;
      System.out.println(span.start + " " + span.length + " " + span.hits + " " + span.misses);
    }
  }
}
