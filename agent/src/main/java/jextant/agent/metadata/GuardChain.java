package jextant.agent.metadata;

import java.util.List;

/** A chain of class tests. All the chains with one {@code site} count as one guard. */
public final class GuardChain {
  public final PlannedSite site;
  public final String kind;
  public final List<String> receivers;

  /** The hit rate that the training profile predicts, from 0 to 1. */
  public final double expected;

  /** The call of {@code getClass} that begins the chain, by its index. */
  public final int firstCall;

  /**
   * The last instruction on the path of a miss that has the class as an operand: a call by its
   * index, or else a comparison of references by its place among those. The other is -1.
   */
  public final int lastCall;

  public final int lastCompare;

  private final List<String> byName;

  GuardChain(Fields test, Plan plan) {
    site = new PlannedSite(test.object("site"), plan);
    kind = test.text("kind");
    receivers = test.texts("receivers");
    expected = Double.parseDouble(test.text("expected"));
    byName = test.texts("by_name");
    firstCall = test.number("index");
    lastCall = test.numberOrNone("last_call");
    lastCompare = lastCall < 0 ? test.number("last_compare") : -1;
  }

  /** Tests of names come after the last call, so a class that gets that far may still hit. */
  public boolean passesByName(String className) {
    return byName.contains(className);
  }
}
