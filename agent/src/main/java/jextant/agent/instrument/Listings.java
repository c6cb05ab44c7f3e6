package jextant.agent.instrument;

import java.io.IOException;
import java.lang.ref.Reference;
import java.lang.ref.SoftReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import jextant.agent.host.Warnings;
import jextant.agent.listing.ListedClass;
import jextant.agent.listing.Listing;
import jextant.agent.profile.Drift;
import jextant.agent.types.Loader;

/** Finds the list that a specialized jar carries, and reads it once. */
final class Listings {
  private static final int MAX_KEPT = 1024;

  private final Map<String, Reference<Found>> kept = new ConcurrentHashMap<>();
  private final Mixing mixing = new Mixing();
  private final Drift drift;

  /** {@code listing} is null for an archive that has none. */
  private static final class Found {
    Listing listing;
  }

  Listings(Drift drift) {
    this.drift = drift;
  }

  /** Returns null unless the specializer wrote {@code classFile}, which is as it is on disk. */
  ListedClass find(String className, byte[] classFile, Origin origin, Loader loader) {
    if (origin.location == null || origin.isJdkModule()) {
      return null;
    }
    // A nested jar was specialized either before it was packed, or with the archive around it.
    Nesting nesting = Nesting.of(origin.location);
    Listing own = listing(origin, nesting);
    Listing outer = nesting == null ? null : listing(nesting.archive, null);
    mixing.note(outer == null ? origin : nesting.archive, outer == null ? own : outer, loader);
    ListedClass listed = own == null ? null : own.classes.get(className);
    listed = listed == null && outer != null ? outer.classes.get(className) : listed;
    if (listed != null && !listed.describes(classFile)) {
      String problem = " has changed since it was specialized, so its guards are not counted";
      Warnings.once("changed " + origin.location, className + " in " + origin.location + problem);
      return null;
    }
    return listed;
  }

  private Listing listing(Origin origin, Nesting nesting) {
    boolean isPacked = nesting != null && nesting.isPacked();
    String key = (isPacked ? nesting.archive : origin).modified() + " " + origin.location;
    Reference<Found> known = kept.get(key);
    Found found = known == null ? null : known.get();
    if (found == null) {
      found = new Found();
      found.listing = read(origin, isPacked ? nesting : null);
      // A server may unpack each deployment to a new folder.
      if (kept.size() >= MAX_KEPT) {
        kept.clear();
      }
      kept.put(key, new SoftReference<>(found));
    }
    return found.listing;
  }

  private Listing read(Origin origin, Nesting packed) {
    try {
      byte[] json =
          packed == null ? origin.resource(Listing.RESOURCE) : packed.resource(Listing.RESOURCE);
      if (json == null) {
        return null;
      }
      Listing listing = new Listing(json);
      drift.watch(listing.watched);
      return listing;
    } catch (SecurityException forbidden) {
      return null;
    } catch (IOException | RuntimeException | StackOverflowError unreadable) {
      String problem = "cannot read " + Listing.RESOURCE + " in " + origin.location;
      Warnings.once(problem, problem + ": " + unreadable);
      return null;
    }
  }
}
