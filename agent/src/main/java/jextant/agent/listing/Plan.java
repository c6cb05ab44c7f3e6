package jextant.agent.listing;

import java.util.HashSet;
import java.util.Set;

/** One run of the specializer, and the classes that its profile knew. */
public final class Plan {
  private static final String LAMBDA = "$$Lambda";

  public final String id;

  /** The names of the run's archives that carry a list. */
  public final Set<String> listed;

  private final Set<String> world;
  private final Set<String> idle;

  Plan(Fields listing) {
    id = listing.text("run");
    listed = new HashSet<>(listing.texts("listed"));
    world = new HashSet<>(listing.texts("world"));
    idle = new HashSet<>(listing.texts("idle"));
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
