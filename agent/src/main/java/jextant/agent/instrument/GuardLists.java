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
  private static final int MAX_LISTINGS = 1024;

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
    // A nested jar was specialized either before it was packed, or with the archive around it.
    Nesting nesting = Nesting.of(origin.location);
    Map<String, Set<Integer>> calls = listing(origin, nesting).classes.get(className);
    if (calls == null && nesting != null) {
      calls = listing(nesting.archive, null).classes.get(className);
    }
    return calls == null ? Collections.emptyMap() : calls;
  }

  private Listing listing(Origin origin, Nesting nesting) {
    boolean isPacked = nesting != null && nesting.isPacked();
    long modified = (isPacked ? nesting.archive : origin).modified();
    Listing listing = listings.get(origin.location);
    if (listing == null || listing.modified != modified) {
      listing = read(origin, isPacked ? nesting : null);
      listing.modified = modified;
      // A server may unpack each deployment to a new folder.
      if (listings.size() >= MAX_LISTINGS) {
        listings.clear();
      }
      listings.put(origin.location, listing);
    }
    return listing;
  }

  private static Listing read(Origin origin, Nesting packed) {
    Listing listing = new Listing();
    try {
      byte[] json = packed == null ? origin.resource(RESOURCE) : packed.resource(RESOURCE);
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
      listing.classes.clear();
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
