package jextant.agent.instrument;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import jextant.agent.host.Warnings;

/**
 * Finds the guards of specialized classes, in the list that their jar carries. A guard's hits are
 * the calls at its arms, and its misses those at its fallbacks. See docs/rewrites.md.
 */
final class GuardLists {
  private static final String RESOURCE = "META-INF/jextant/guards.json";
  private static final String FORMAT = "1";

  private final Map<String, Listing> listings = new ConcurrentHashMap<>();

  private static final class Listing {
    final Map<String, Map<String, Set<Integer>>> classes = new HashMap<>();
    long modified;
  }

  /** Returns the indexes of the arms and fallbacks, by the name and descriptor of their method. */
  Map<String, Set<Integer>> callsIn(String className, Origin origin) {
    if (origin.location == null) {
      return Collections.emptyMap();
    }
    Listing listing = listings.get(origin.location);
    if (listing == null || listing.modified != origin.modified()) {
      listing = read(origin);
      listings.put(origin.location, listing);
    }
    return listing.classes.getOrDefault(className, Collections.emptyMap());
  }

  private static Listing read(Origin origin) {
    Listing listing = new Listing();
    listing.modified = origin.modified();
    try {
      byte[] json = origin.resource(RESOURCE);
      if (json != null) {
        Map<?, ?> root = (Map<?, ?>) Json.parse(new String(json, StandardCharsets.UTF_8));
        if (!FORMAT.equals(root.get("format"))) {
          throw new IOException("it has format " + root.get("format"));
        }
        for (Object guard : (List<?>) root.get("guards")) {
          add(listing, (Map<?, ?>) guard);
        }
      }
    } catch (IOException | RuntimeException | StackOverflowError unreadable) {
      Warnings.warn("cannot read " + RESOURCE + " in " + origin.location + ": " + unreadable);
    }
    return listing;
  }

  private static void add(Listing listing, Map<?, ?> guard) {
    String className = (String) guard.get("class");
    listing.classes.putIfAbsent(className, new HashMap<>());
    Map<String, Set<Integer>> methods = listing.classes.get(className);
    String name = (String) guard.get("method");
    mark(methods, name + guard.get("descriptor"), guard.get("fallback"));
    for (String key : new String[] {"arms", "clone_fallbacks"}) {
      for (Object each : (List<?>) guard.get(key)) {
        Map<?, ?> call = (Map<?, ?>) each;
        mark(methods, name + call.get("descriptor"), call.get("index"));
      }
    }
  }

  private static void mark(Map<String, Set<Integer>> methods, String method, Object index) {
    methods.putIfAbsent(method, new HashSet<>());
    methods.get(method).add(Integer.valueOf((String) index));
  }
}
