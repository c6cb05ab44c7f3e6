package jextant.agent.profile;

import jextant.agent.runtime.Receiver;
import jextant.agent.runtime.Site;
import jextant.agent.runtime.Slots;
import jextant.agent.types.Loader;
import jextant.agent.types.TypeInfo;

/** An {@code invokedynamic} that creates a lambda. Only the first creation is seen. */
public final class ProbedLambda extends Probe {
  public final String name;
  private final int index;
  private final int line;
  private final Target body;

  public ProbedLambda(String name, int index, int line, Target body) {
    this.name = name;
    this.index = index;
    this.line = line;
    this.body = body;
  }

  /** Returns the lambda's class, or null if none has been created. */
  TypeInfo type() {
    Site site = (Site) Slots.counter(slot);
    for (Receiver receiver : site == null ? new Receiver[0] : site.receivers()) {
      if (receiver != null) {
        return (TypeInfo) receiver.description;
      }
    }
    return null;
  }

  @Override
  void addTo(Row method, Loader loader) {
    if (type() != null) {
      method.put(new MethodRows.OfReach(index, line, ReachKind.LAMBDA, body), 1);
    }
  }
}
