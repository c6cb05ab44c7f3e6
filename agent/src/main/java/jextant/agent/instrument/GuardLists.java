package jextant.agent.instrument;

import java.io.IOException;
import java.lang.ref.Reference;
import java.lang.ref.SoftReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import jextant.agent.host.Warnings;
import jextant.agent.metadata.GuardList;
import jextant.agent.metadata.ListedClass;
import jextant.agent.profile.Drift;
import jextant.agent.types.Loader;

/** Finds the list of guards that a specialized jar carries, and reads it once. */
final class GuardLists {
  private static final int MAX_KEPT = 1024;

  private final Map<String, Reference<Found>> kept = new ConcurrentHashMap<>();
  private final MixedJarCheck mixedJars = new MixedJarCheck();
  private final Drift drift;

  /** {@code listing} is null for an archive that has none. */
  private static final class Found {
    GuardList listing;
  }

  GuardLists(Drift drift) {
    this.drift = drift;
  }

  /** Returns null unless the specializer wrote {@code classFile}, which is as it is on disk. */
  ListedClass find(String className, byte[] classFile, Origin origin, Loader loader) {
    if (origin.location == null || origin.isJdkModule()) {
      return null;
    }
    // A nested jar was specialized either before it was packed, or with the archive around it.
    NestedLocation nested = NestedLocation.of(origin.location);
    GuardList own = listing(origin, nested);
    GuardList outer = nested == null ? null : listing(nested.archive, null);
    mixedJars.note(outer == null ? origin : nested.archive, outer == null ? own : outer, loader);
    ListedClass listed = own == null ? null : own.classes.get(className);
    listed = listed == null && outer != null ? outer.classes.get(className) : listed;
    if (listed != null && !listed.describes(classFile)) {
      String problem = " has changed since it was specialized, so its guards are not counted";
      Warnings.once("changed " + origin.location, className + " in " + origin.location + problem);
      return null;
    }
    return listed;
  }

  private GuardList listing(Origin origin, NestedLocation nested) {
    boolean isPacked = nested != null && nested.isPacked();
    String key = (isPacked ? nested.archive : origin).modified() + " " + origin.location;
    Reference<Found> known = kept.get(key);
    Found found = known == null ? null : known.get();
    if (found == null) {
      found = new Found();
      found.listing = read(origin, isPacked ? nested : null);
      // A server may unpack each deployment to a new folder.
      if (kept.size() >= MAX_KEPT) {
        kept.clear();
      }
      kept.put(key, new SoftReference<>(found));
    }
    return found.listing;
  }

  private GuardList read(Origin origin, NestedLocation packed) {
    try {
      byte[] json =
          packed == null
              ? origin.resource(GuardList.RESOURCE)
              : packed.resource(GuardList.RESOURCE);
      if (json == null) {
        return null;
      }
      GuardList listing = new GuardList(json);
      drift.watch(listing.watched);
      return listing;
    } catch (SecurityException forbidden) {
      return null;
    } catch (IOException | RuntimeException | StackOverflowError unreadable) {
      String problem = "cannot read " + GuardList.RESOURCE + " in " + origin.location;
      Warnings.once(problem, problem + ": " + unreadable);
      return null;
    }
  }
}
