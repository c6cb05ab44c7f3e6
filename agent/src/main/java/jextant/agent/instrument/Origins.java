package jextant.agent.instrument;

import java.net.URL;
import java.security.CodeSource;
import java.security.ProtectionDomain;
import java.util.IdentityHashMap;
import java.util.Map;
import jextant.agent.types.Loader;

/** Finds where classes come from, and remembers it for the class path, which is never closed. */
final class Origins {
  private static final int MAX_KEPT = 1024;

  // By identity, because comparing URLs asks the name service.
  private final Map<URL, Origin> kept = new IdentityHashMap<>();

  Origin of(ProtectionDomain domain, Loader loader) {
    CodeSource source = domain == null ? null : domain.getCodeSource();
    URL url = source == null ? null : source.getLocation();
    Origin known = loader.isPermanent() ? find(url) : null;
    return known != null ? known : new Origin(url, false);
  }

  // An origin is made outside the lock, since that may load classes.
  private Origin find(URL url) {
    synchronized (kept) {
      if (kept.containsKey(url) || kept.size() >= MAX_KEPT) {
        return kept.get(url);
      }
    }
    Origin origin = new Origin(url, true);
    synchronized (kept) {
      kept.put(url, origin);
    }
    return origin;
  }
}
