package jextant.agent.profile;

import jextant.agent.listing.ListedMethod;
import jextant.agent.types.Kind;
import jextant.agent.types.Loader;

/** A virtual call of the original code that is no call now. The list knows its receiver's class. */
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
    site = method.put(site, call.receiver == null ? calls : 0);
    if (call.receiver != null && calls > 0) {
      site.put(new SiteRows.OfReceiver(call.receiver, Kind.ORDINARY, call.target, true), calls);
    }
  }
}
