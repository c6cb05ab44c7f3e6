package jextant.agent.profile;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import jextant.agent.metadata.WatchedSite;
import jextant.agent.types.MethodTable;
import jextant.agent.types.Supertypes;

/**
 * Finds unprofiled receivers: the classes from outside the closed world at hot calls with no guard.
 * It needs no probe of its own. Any thread may add sites; one at a time may do the rest.
 */
public final class Drift {
  private static final int MAX_OVERRIDERS = 256;

  /** Of two plans that watch one call, the later deployed counts. */
  private final Map<String, Watch> watches = new ConcurrentHashMap<>();

  private static final class Watch {
    final WatchedSite site;
    final long signature;
    final Set<String> overriders = new TreeSet<>();

    Watch(WatchedSite site) {
      this.site = site;
      this.signature = MethodTable.signature(site.callee, site.calleeDescriptor);
    }
  }

  public void watch(List<WatchedSite> sites) {
    for (WatchedSite site : sites) {
      Watch known = watches.get(site.key);
      if (known == null || !known.site.plan.id.equals(site.plan.id)) {
        watches.put(site.key, new Watch(site));
      }
    }
  }

  /** Notes the class if it is new, and overrides the method of a watched call. */
  void examine(ProbedClass probed) {
    MethodTable methods = watches.isEmpty() ? null : probed.loader.methodsOf(probed.name);
    if (methods == null) {
      return;
    }
    for (Watch watch : watches.values()) {
      if (methods.implementsMethod(watch.signature)
          && watch.site.plan.isNew(probed.name)
          && !watch.overriders.contains(probed.name)
          && watch.overriders.size() < MAX_OVERRIDERS
          && Supertypes.includeAny(probed.loader, probed.name, watch.site.types)) {
        watch.overriders.add(probed.name);
      }
    }
  }

  /** Adds the rows of the watched calls, from the counts that the tally already has. */
  public void addTo(Tally tally) {
    for (Watch watch : watches.values()) {
      WatchedSite site = watch.site;
      Row watched = tally.guards.put(new GuardRows.OfWatched(site), 0);
      for (String name : watch.overriders) {
        watched.put(new GuardRows.OfUnprofiled(name, true), 0);
      }
      Row method = tally.counts.find(new MethodRows.OfMethod(site.method, Coverage.FULL));
      Row key = new SiteRows.OfSite(site.index, site.line, site.callee, site.calleeDescriptor);
      Row counts = method == null ? null : method.find(key);
      if (counts != null) {
        addReceivers(counts, watched, site);
      }
    }
  }

  private static void addReceivers(Row counts, Row watched, WatchedSite site) {
    watched.count += Math.max(0, counts.count);
    for (Row child : counts.children()) {
      if (child instanceof SiteRows.OfReceiver && child.count > 0) {
        SiteRows.OfReceiver receiver = (SiteRows.OfReceiver) child;
        watched.count += receiver.count;
        if (!site.plan.knows(receiver.name)) {
          boolean overrides = receiver.name.equals(receiver.target);
          watched.put(new GuardRows.OfUnprofiled(receiver.name, overrides), receiver.count);
        }
      }
    }
  }
}
