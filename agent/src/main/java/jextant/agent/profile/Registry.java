package jextant.agent.profile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import jextant.agent.host.Warnings;
import jextant.agent.runtime.MemoryBudget;
import jextant.agent.types.Loader;

/** The classes that have probes. Any thread may add and find; one at a time may do the rest. */
public final class Registry {
  /** A row takes some 250 bytes. */
  private static final long MAX_UNLOADED_ROWS = MemoryBudget.SIZE / 250;

  /** The probe in the JDK's {@code ServiceLoader}. */
  public final ProbedReach services = new ProbedReach(ReachKind.SERVICE, -1, -1);

  public final Drift drift = new Drift();

  /** Those of the sessions that are recording. */
  public final List<History> histories = new ArrayList<>();

  private final Queue<ProbedClass> live = new ConcurrentLinkedQueue<>();
  private final Set<ProbedGuardChain> tests = ConcurrentHashMap.newKeySet();
  private final Map<List<?>, ProbedClass> latest = new ConcurrentHashMap<>();

  /**
   * The counts of unloaded classes, summed so that redeploying the same code takes no more room.
   */
  private final Tally unloaded = new Tally();

  private final Set<String> newParents = ConcurrentHashMap.newKeySet();
  private int unloadedRows;
  private int collections;

  /** {@code wasLoaded} says that the class is being redefined or retransformed. */
  public void add(ProbedClass probed, boolean wasLoaded) {
    boolean wasKnown = latest.put(Arrays.asList(probed.loader, probed.name), probed) != null;
    if (wasLoaded) {
      probed.loadedMillis = wasKnown ? ProbedClass.REDEFINED : ProbedClass.BEFORE_AGENT;
    }
    live.add(probed);
    tests.addAll(probed.tests);
  }

  /** Notes the superclass of a class that is being loaded. */
  public void addParent(String className) {
    newParents.add(className);
  }

  /** Returns those that were noted since the last call. */
  public Set<String> takeNewParents() {
    Set<String> taken = new HashSet<>(newParents);
    newParents.removeAll(taken);
    return taken;
  }

  public boolean has(Loader loader, String className) {
    return latest.containsKey(Arrays.asList(loader, className));
  }

  public boolean hasProbes(Loader loader, String className) {
    ProbedClass probed = latest.get(Arrays.asList(loader, className));
    return probed != null && !probed.methods.isEmpty();
  }

  /** Returns null if the method has no probes. */
  public ProbedMethod find(Loader loader, String className, String name, String descriptor) {
    ProbedClass probed = latest.get(Arrays.asList(loader, className));
    for (int i = 0; probed != null && i < probed.methods.size(); i++) {
      ProbedMethod method = probed.methods.get(i);
      if (method.name.equals(name) && method.descriptor.equals(descriptor)) {
        return method;
      }
    }
    return null;
  }

  public int size() {
    return latest.size();
  }

  /** Returns the counts since the probes were placed. */
  public Tally snapshot() {
    sweep();
    nameLambdas();
    Tally tally = new Tally();
    for (ProbedClass probed : live) {
      probed.addTo(tally);
      drift.examine(probed);
    }
    services.addTo(tally.counts, null);
    tally.add(unloaded, true);
    if (MemoryBudget.hasRunOut()) {
      warnOfLoss();
    }
    return tally;
  }

  /** Brings the histories up to date. */
  public void updateHistories() {
    long now = System.currentTimeMillis();
    for (ProbedGuardChain test : tests) {
      test.report(histories, now);
    }
  }

  /** Lets go of the classes that have been unloaded, and keeps their counts. */
  public void sweep() {
    int now = Loader.collections();
    if (now == collections) {
      return;
    }
    collections = now;
    nameLambdas();
    updateHistories();
    List<Loader> gone = new ArrayList<>();
    for (Iterator<ProbedClass> classes = live.iterator(); classes.hasNext(); ) {
      ProbedClass probed = classes.next();
      if (probed.loader.isCollected()) {
        classes.remove();
        latest.remove(Arrays.asList(probed.loader, probed.name));
        tests.removeAll(probed.tests);
        drift.examine(probed);
        keep(probed);
        probed.releaseSlots();
        gone.add(probed.loader);
      }
    }
    for (Loader loader : gone) {
      loader.forgetClasses();
    }
  }

  /** For when the probes have been removed. */
  public void releaseSlots() {
    for (ProbedClass probed = live.poll(); probed != null; probed = live.poll()) {
      probed.releaseSlots();
    }
    latest.clear();
    tests.clear();
    services.release();
  }

  private void keep(ProbedClass probed) {
    Tally own = new Tally();
    probed.addTo(own);
    boolean mayGrow = unloadedRows < MAX_UNLOADED_ROWS;
    unloadedRows += unloaded.add(own, mayGrow);
    if (!mayGrow) {
      warnOfLoss();
    }
  }

  private void nameLambdas() {
    for (ProbedClass probed : live) {
      probed.nameLambdas();
    }
  }

  private static void warnOfLoss() {
    Warnings.once("room", "the program has more classes than the agent may keep apart in memory");
  }
}
