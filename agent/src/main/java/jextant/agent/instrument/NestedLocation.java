package jextant.agent.instrument;

import java.io.File;
import java.io.IOException;
import java.net.MalformedURLException;
import java.net.URL;

/**
 * A jar or a folder of classes inside a local Spring Boot jar or war, which may have been unpacked.
 * Its location is a path, or a URL such as these:
 *
 * <pre>
 * jar:nested:/srv/shop.jar/!BOOT-INF/lib/prices.jar!/
 * jar:file:/srv/shop.jar!/BOOT-INF/classes!/
 * </pre>
 */
final class NestedLocation {
  private static final String[] PLACES = {
    "BOOT-INF/classes", "BOOT-INF/lib", "WEB-INF/classes", "WEB-INF/lib"
  };
  private static final String[] SCHEMES = {
    "jar:nested:", "jar:file:", "war:file:", "jar:war:file:"
  };

  final Origin archive;

  /** The path in the archive, with no slash at its end. */
  final String entry;

  private NestedLocation(Origin archive, String entry) {
    this.archive = archive;
    this.entry = entry;
  }

  /** Returns null for any other location. */
  static NestedLocation of(String location) {
    String path = location == null ? "" : location.replace(File.separatorChar, '/');
    for (String place : PLACES) {
      int at = path.lastIndexOf(place);
      URL archive = at > 0 ? local(trimmed(path.substring(0, at))) : null;
      if (archive != null) {
        return new NestedLocation(new Origin(archive, false), trimmed(path.substring(at)));
      }
    }
    return null;
  }

  /** Returns the class file in the archive if it differs from {@code loaded}, and else that. */
  byte[] original(String internalName, byte[] loaded) {
    return entry.endsWith(".jar")
        ? NestedJar.at(this).original(internalName + ".class", loaded)
        : archive.original(entry + "/" + internalName, loaded);
  }

  boolean isPacked() {
    return new File(archive.location).isFile();
  }

  /** Returns a file from {@code META-INF} of a packed jar or folder, or null. */
  byte[] resource(String name) throws IOException {
    return entry.endsWith(".jar")
        ? NestedJar.at(this).resource(name)
        : archive.resource(entry + "/" + name);
  }

  private static URL local(String location) {
    try {
      for (String scheme : SCHEMES) {
        if (location.startsWith(scheme)) {
          return new URL("file:" + location.substring(scheme.length()));
        }
      }
      File file = new File(location);
      return file.isAbsolute() ? file.toURI().toURL() : null;
    } catch (MalformedURLException unknown) {
      return null;
    }
  }

  private static String trimmed(String path) {
    int end = path.length();
    while (end > 0 && "/!*".indexOf(path.charAt(end - 1)) >= 0) {
      end--;
    }
    return path.substring(0, end);
  }
}
