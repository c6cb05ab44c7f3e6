package jextant.agent.profile;

import java.util.Map;
import jextant.agent.runtime.Counter;
import jextant.agent.runtime.Reach;
import jextant.agent.runtime.Slots;
import jextant.agent.types.Loader;

/** A call of reflection or the like. Index and line are -1 if the call is the JDK's. */
public final class ProbedReach extends Probe {
  public final ReachKind way;
  private final int index;
  private final int line;

  public ProbedReach(ReachKind way, int index, int line) {
    this.way = way;
    this.index = index;
    this.line = line;
  }

  @Override
  void addTo(Row method, Loader loader) {
    Counter reach = Slots.counter(slot);
    if (reach instanceof Reach) {
      for (Map.Entry<Object, Counter> entry : ((Reach) reach).targets.counts.entrySet()) {
        Target target = (Target) entry.getKey();
        if (way == ReachKind.INSTANCE && target.name == null) {
          target = new Target(target.className, "<init>", "()V");
        }
        method.put(new MethodRows.OfReach(index, line, way, target), entry.getValue().count());
      }
    }
  }
}
