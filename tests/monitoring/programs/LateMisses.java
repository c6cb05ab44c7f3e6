package jextant.agent.profile;

import java.util.List;

/** Prints the hits and misses of two spans, once they are settled against the given totals. */
public class LateMisses {
  public static void main(String[] totals) {
    List<History.Span> spans =
        List.of(new History.Span(0, 250, 100, 0), new History.Span(250, 250, 1, 6));
    for (History.Span span :
        History.settled(spans, Long.parseLong(totals[0]), Long.parseLong(totals[1]))) {
      System.out.println(span.hits + "/" + span.misses);
    }
  }
}
