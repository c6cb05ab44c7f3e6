package jextant.agent.metadata;

import java.util.HashSet;
import java.util.Set;

/** A hot call that a new class may reach, and that has no guard. */
public final class WatchedSite extends PlannedSite {
  public final String calleeDescriptor;

  /** The class that the call names, and those that declare its known targets. */
  public final Set<String> types;

  WatchedSite(Fields site, Plan plan) {
    super(site, plan);
    calleeDescriptor = site.text("callee_descriptor");
    types = new HashSet<>(site.texts("types"));
  }
}
