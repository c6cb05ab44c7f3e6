package jextant.agent.profile;

import java.util.Map;
import jextant.agent.metadata.ListedMethod;
import jextant.agent.types.Kind;
import jextant.agent.types.Loader;

/** A virtual call of the original code that was inlined. The list of guards has its receivers. */
public final class ProbedInlinedCall extends Probe {
  private final ListedMethod.Inlined call;

  public ProbedInlinedCall(ListedMethod.Inlined call) {
    this.call = call;
    home = call.in;
  }

  @Override
  void addTo(Row method, Loader loader) {
    long calls = countIn(slot);
    Row site = new SiteRows.OfSite(call.index, call.line, call.callee, call.descriptor);
    site = method.put(site, 0);
    double share = 0;
    long given = 0;
    for (Map.Entry<String, Double> receiver : call.receivers.entrySet()) {
      share += receiver.getValue();
      long own = Math.min(calls, Math.round(calls * share)) - given;
      site.put(new SiteRows.OfReceiver(receiver.getKey(), Kind.ORDINARY, call.target, true), own);
      given += own;
    }
    site.count += calls - given;
  }
}
