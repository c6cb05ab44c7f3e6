package jextant.agent.instrument;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.net.URL;
import java.util.Arrays;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import jextant.agent.host.Host;
import jextant.agent.host.Streams;

/**
 * The jar or folder that a class came from. Another agent may have changed the class on its way
 * here, and the profile must describe what is on disk.
 */
final class Origin {
  private static final int RELEASE = Host.javaRelease();

  /** A path for a local file, a URL for anything else, or null. */
  final String location;

  private final File file;
  private final boolean staysOpen;
  private volatile JarFile open;

  /** Unless {@code staysOpen}, a jar is opened anew each time, so that it can be undeployed. */
  Origin(URL url, boolean staysOpen) {
    this.staysOpen = staysOpen;
    file = url != null && url.getProtocol().equals("file") ? fileAt(url) : null;
    location = file != null ? file.getPath() : url != null ? withoutSecrets(url) : null;
  }

  /** The application's loader defines some of the JDK, such as the compiler. */
  boolean isJdkModule() {
    return location != null
        && (location.startsWith("jrt:/jdk.") || location.startsWith("jrt:/java."));
  }

  /** Returns the class file on disk if it differs from {@code loaded}, and else {@code loaded}. */
  byte[] original(String internalName, byte[] loaded) {
    if (file == null) {
      NestedLocation nested = NestedLocation.of(location);
      return nested == null ? loaded : nested.original(internalName, loaded);
    }
    try {
      String entry = internalName + ".class";
      byte[] stored =
          open == null && file.isDirectory()
              ? Streams.read(new File(file, entry))
              : readFromJar(entry, loaded);
      return isClassFile(stored) && !Arrays.equals(stored, loaded) ? stored : loaded;
    } catch (IOException | SecurityException | IllegalArgumentException unreadable) {
      return loaded;
    }
  }

  /** Returns 0 for anything but a local file, and for a jar that the JVM reads as it first was. */
  long modified() {
    try {
      return file == null || open != null ? 0 : file.lastModified();
    } catch (SecurityException forbidden) {
      return 0;
    }
  }

  /** Returns null if there is no such resource, or this is not a local jar or folder. */
  byte[] resource(String name) throws IOException {
    if (file == null || !file.isFile()) {
      return file != null && new File(file, name).isFile()
          ? Streams.read(new File(file, name))
          : null;
    }
    try (JarFile jar = new JarFile(file, false)) {
      ZipEntry entry = jar.getEntry(name);
      return entry == null ? null : Streams.read(jar.getInputStream(entry));
    }
  }

  // The JDK shares the index and the file descriptor with the loader's own copy.
  private byte[] readFromJar(String name, byte[] loaded) throws IOException {
    if (staysOpen) {
      JarFile jar = open == null ? new JarFile(file, false) : open;
      open = jar;
      return read(jar, name, loaded);
    }
    try (JarFile jar = new JarFile(file, false)) {
      return read(jar, name, loaded);
    }
  }

  private static byte[] read(JarFile jar, String name, byte[] loaded) throws IOException {
    CRC32 checksum = new CRC32();
    checksum.update(loaded);
    ZipEntry entry = jar.getEntry(name);
    if (entry != null && entry.getCrc() == checksum.getValue()) {
      return loaded;
    }
    ZipEntry versioned = versionedEntry(jar, name);
    entry = versioned != null ? versioned : entry;
    return entry == null ? loaded : Streams.read(jar.getInputStream(entry));
  }

  private static ZipEntry versionedEntry(JarFile jar, String name) throws IOException {
    for (int release = RELEASE; release >= 9; release--) {
      ZipEntry entry = jar.getEntry("META-INF/versions/" + release + "/" + name);
      if (entry != null) {
        Manifest manifest = jar.getManifest();
        boolean applies =
            manifest != null
                && Boolean.parseBoolean(manifest.getMainAttributes().getValue("Multi-Release"));
        return applies ? entry : null;
      }
    }
    return null;
  }

  /** A loader may decrypt what it reads. */
  private static boolean isClassFile(byte[] bytes) {
    return bytes.length > 10 && bytes[0] == (byte) 0xCA && bytes[1] == (byte) 0xFE;
  }

  private static File fileAt(URL url) {
    try {
      return new File(url.toURI());
    } catch (URISyntaxException | IllegalArgumentException notEscaped) {
      return new File(url.getPath());
    }
  }

  // Profiles get shared, and a URL's user and query may hold a password. URL.toString would also
  // run the code of the program's own protocol handler.
  private static String withoutSecrets(URL url) {
    String host = url.getHost() == null || url.getHost().isEmpty() ? "" : "//" + url.getHost();
    String text = url.getProtocol() + ":" + host + url.getPath();
    int authority = text.indexOf("://") + 3;
    int at = text.lastIndexOf('@', text.indexOf('/', authority));
    return authority > 2 && at >= authority
        ? text.substring(0, authority) + text.substring(at + 1)
        : text;
  }
}
