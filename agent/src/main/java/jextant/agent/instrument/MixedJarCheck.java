package jextant.agent.instrument;

import java.io.File;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import jextant.agent.host.Warnings;
import jextant.agent.metadata.GuardList;
import jextant.agent.metadata.Plan;
import jextant.agent.types.Loader;

/**
 * Warns when a specialized jar runs beside the wrong copy of another jar of its run, whose clones
 * it may call. Jars of unrelated loaders, such as two deployments, cannot call each other.
 */
final class MixedJarCheck {
  private static final int MAX_ARCHIVES = 4096;

  private final Map<List<?>, Archive> archives = new ConcurrentHashMap<>();

  private static final class Archive {
    String location;
    String fileName;
    Loader loader;

    /** Null if it has no list. */
    Plan plan;
  }

  /** {@code listing} may be null. */
  void note(Origin origin, GuardList listing, Loader loader) {
    List<?> key = Arrays.asList(origin.location, loader);
    if (archives.containsKey(key)) {
      return;
    }
    Archive added = new Archive();
    added.location = origin.location;
    added.fileName = fileName(listing == null ? origin.location : listing.name);
    added.loader = loader;
    added.plan = listing == null ? null : listing.plan;
    if (archives.size() >= MAX_ARCHIVES) {
      archives.clear();
    }
    archives.put(key, added);
    for (Archive other : archives.values()) {
      if (other.loader.isCollected()) {
        archives.remove(Arrays.asList(other.location, other.loader));
      } else if (!check(added, other)) {
        check(other, added);
      }
    }
  }

  private static boolean check(Archive user, Archive used) {
    if (user.plan == null
        || user.plan.isDropIn
        || used.plan != null && used.plan.id.equals(user.plan.id)
        || user.fileName.equals(used.fileName)
        || !user.loader.isBelowOrAt(used.loader)
        || user.loader != used.loader && hasOwnCopy(user, used.fileName)) {
      return false;
    }
    for (String name : user.plan.listed) {
      if (fileName(name).equals(used.fileName)) {
        String fault = used.plan == null ? " is not specialized" : " comes from another run";
        Warnings.once(
            "mixed " + user.plan.id + used.fileName,
            used.location
                + fault
                + ", but "
                + user.location
                + " was specialized together with it, and may fail with NoSuchMethodError;"
                + " deploy the jars of one run together");
        return true;
      }
    }
    return false;
  }

  /** A child-first loader takes that copy, whatever its parent has. */
  private static boolean hasOwnCopy(Archive user, String fileName) {
    try {
      return new File(new File(user.location).getParentFile(), fileName).exists();
    } catch (SecurityException forbidden) {
      return true;
    }
  }

  private static String fileName(String path) {
    int end = path.length();
    while (end > 0 && "/\\!".indexOf(path.charAt(end - 1)) >= 0) {
      end--;
    }
    int start = Math.max(path.lastIndexOf('/', end - 1), path.lastIndexOf('\\', end - 1));
    return path.substring(start + 1, end);
  }
}
