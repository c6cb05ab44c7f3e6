package jextant.agent.profile;

import java.util.Map;
import jextant.agent.runtime.Counter;
import jextant.agent.runtime.Receiver;
import jextant.agent.runtime.Site;
import jextant.agent.runtime.Slots;
import jextant.agent.types.Loader;
import jextant.agent.types.Selection;
import jextant.agent.types.TypeInfo;

/** A virtual or interface call. */
public final class ProbedSite extends Probe {
  private final int index;
  private final int line;
  private final String callee;
  private final String descriptor;
  private final String owner;

  public ProbedSite(int index, int line, String owner, String callee, String descriptor) {
    this.index = index;
    this.line = line;
    this.owner = owner;
    this.callee = callee;
    this.descriptor = descriptor;
  }

  @Override
  void addTo(Row method, Loader loader) {
    Site counts = (Site) Slots.counter(slot);
    if (counts == null) {
      return;
    }
    Row site = method.put(new SiteRows.OfSite(index, line, callee, descriptor), counts.count());
    for (Receiver receiver : counts.receivers()) {
      if (receiver != null) {
        TypeInfo type = (TypeInfo) receiver.description;
        String target = Selection.target(type, owner.replace('/', '.'), callee, descriptor);
        site.put(
            new SiteRows.OfReceiver(type.name(), type.kind, target, loader.sees(type)),
            receiver.count());
      }
    }
    // In inlined code, the caller and the class of this are another method's.
    if (counts.contexts() != null && home == null) {
      for (Map.Entry<Object, Counter> entry : counts.contexts().counts.entrySet()) {
        site.put(SiteRows.OfContext.of((Context) entry.getKey()), entry.getValue().count());
      }
    }
  }
}
