package jextant.agent.metadata;

import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** One run of the specializer, and the classes that its profile knew. */
public final class Plan {
  private static final String LAMBDA = "$$Lambda";
  private static final Map<String, Reference<Plan>> KNOWN = new ConcurrentHashMap<>();

  public final String id;

  /** The names of the run's archives that carry a list. */
  public final Set<String> listed;

  /** Whether each of its classes works beside any version of the others. */
  public final boolean isDropIn;

  private final Set<String> world;
  private final Set<String> idle;

  private Plan(Fields listing) {
    id = listing.text("run");
    isDropIn = listing.isTrue("drop_in");
    listed = new HashSet<>(listing.texts("listed"));
    world = new HashSet<>(listing.texts("world"));
    idle = new HashSet<>(listing.texts("idle"));
  }

  /** Each archive of a run, and each deployment, repeats the names of all the program's classes. */
  static Plan of(Fields listing) {
    String key = listing.text("run") + listing.isTrue("drop_in") + listing.texts("listed");
    Reference<Plan> known = KNOWN.get(key);
    Plan plan = known == null ? null : known.get();
    if (plan == null) {
      for (Iterator<Reference<Plan>> all = KNOWN.values().iterator(); all.hasNext(); ) {
        if (all.next().get() == null) {
          all.remove();
        }
      }
      plan = new Plan(listing);
      KNOWN.put(key, new WeakReference<>(plan));
    }
    return plan;
  }

  /** A lambda is in the closed world if the class that creates it is. */
  public boolean knows(String className) {
    int lambda = className.indexOf(LAMBDA);
    return world.contains(className)
        || lambda > 0 && world.contains(className.substring(0, lambda));
  }

  /** Tells whether the profiled runs never even loaded the class. */
  public boolean isNew(String className) {
    return !world.contains(className) && !idle.contains(className);
  }
}
