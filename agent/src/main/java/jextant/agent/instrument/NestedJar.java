package jextant.agent.instrument;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.ref.SoftReference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.jar.JarFile;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import java.util.zip.ZipEntry;
import jextant.agent.host.Host;

/**
 * The directory of a jar that is stored in another, which the JDK could only read from its start.
 * The offsets are those of the zip format. A compressed or Zip64 jar is taken for an empty one.
 */
final class NestedJar {
  private static final int RELEASE = Host.javaRelease();
  private static final int END_SIGNATURE = 0x06054B50;
  private static final int END_SIZE = 22;
  private static final int MAX_COMMENT = 0xFFFF;
  private static final int CENTRAL_SIZE = 46;
  private static final int LOCAL_SIZE = 30;

  /** A damaged size must not fill the program's heap. */
  private static final int MAX_BYTES = 8 << 20;

  private static final int MAX_KNOWN = 1024;
  private static final Map<String, SoftReference<NestedJar>> KNOWN = new ConcurrentHashMap<>();

  private final NestedLocation place;
  private final long modified;
  private final Map<String, Entry> entries = new HashMap<>();

  private static final class Entry {
    final boolean isStored;
    final int checksum;
    final int packedSize;
    final int size;
    final int start;

    Entry(ByteBuffer directory, int at) {
      isStored = directory.getChar(at + 10) == ZipEntry.STORED;
      checksum = directory.getInt(at + 16);
      packedSize = directory.getInt(at + 20);
      size = directory.getInt(at + 24);
      start = directory.getInt(at + 42);
    }
  }

  private NestedJar(NestedLocation place) {
    this.place = place;
    this.modified = place.archive.modified();
    try (JarFile archive = open()) {
      ZipEntry jar = archive.getEntry(place.entry);
      if (jar != null && jar.getMethod() == ZipEntry.STORED) {
        list(directory(archive, jar.getSize()));
      }
    } catch (IOException | RuntimeException unreadable) {
      entries.clear();
    }
  }

  static NestedJar at(NestedLocation place) {
    String key = place.archive.location + "!" + place.entry;
    SoftReference<NestedJar> known = KNOWN.get(key);
    NestedJar jar = known == null ? null : known.get();
    if (jar == null || jar.modified != place.archive.modified()) {
      if (KNOWN.size() >= MAX_KNOWN) {
        KNOWN.clear();
      }
      jar = new NestedJar(place);
      KNOWN.put(key, new SoftReference<>(jar));
    }
    return jar;
  }

  /** Returns null if the jar has no such file in {@code META-INF}. */
  byte[] resource(String name) throws IOException {
    Entry entry = entries.get(name);
    return entry == null ? null : content(entry);
  }

  /** Returns the class file in the jar if it differs from {@code loaded}, and else that. */
  byte[] original(String name, byte[] loaded) {
    int checksum = checksum(loaded);
    Entry entry = entries.get(name);
    if (entry != null && entry.checksum == checksum) {
      return loaded;
    }
    for (int release = 9; release <= RELEASE; release++) {
      entry = entries.getOrDefault("META-INF/versions/" + release + "/" + name, entry);
    }
    if (entry == null || entry.checksum == checksum) {
      return loaded;
    }
    try {
      return content(entry);
    } catch (IOException | SecurityException unreadable) {
      return loaded;
    }
  }

  private byte[] content(Entry entry) throws IOException {
    try (JarFile archive = open()) {
      byte[] content = unpack(archive, entry);
      if (checksum(content) != entry.checksum) {
        throw new IOException("a checksum is wrong");
      }
      return content;
    } catch (DataFormatException damaged) {
      throw new IOException(damaged);
    }
  }

  private JarFile open() throws IOException {
    return new JarFile(place.archive.location, false);
  }

  private ByteBuffer directory(JarFile archive, long jarSize) throws IOException {
    int tailSize = (int) Math.min(jarSize, END_SIZE + MAX_COMMENT);
    ByteBuffer tail = read(archive, jarSize - tailSize, tailSize);
    int end = tailSize - END_SIZE;
    while (tail.getInt(end) != END_SIGNATURE) {
      end--;
    }
    return read(archive, tail.getInt(end + 16), tail.getInt(end + 12));
  }

  private void list(ByteBuffer directory) {
    for (int at = 0; at < directory.limit(); ) {
      int length = directory.getChar(at + 28);
      String name =
          new String(directory.array(), at + CENTRAL_SIZE, length, StandardCharsets.UTF_8);
      if (name.endsWith(".class") || name.startsWith("META-INF/")) {
        entries.put(name, new Entry(directory, at));
      }
      at += CENTRAL_SIZE + length + directory.getChar(at + 30) + directory.getChar(at + 32);
    }
  }

  private byte[] unpack(JarFile archive, Entry entry) throws IOException, DataFormatException {
    ByteBuffer header = read(archive, entry.start, LOCAL_SIZE);
    long start = (long) entry.start + LOCAL_SIZE + header.getChar(26) + header.getChar(28);
    byte[] packed = read(archive, start, entry.packedSize).array();
    if (entry.isStored) {
      return packed;
    }
    Inflater inflater = new Inflater(true);
    try {
      byte[] content = allocate(entry.size);
      inflater.setInput(packed);
      inflater.inflate(content);
      return content;
    } finally {
      inflater.end();
    }
  }

  /** Skipping in a stored entry reads nothing. */
  private ByteBuffer read(JarFile archive, long start, int length) throws IOException {
    ZipEntry jar = archive.getEntry(place.entry);
    if (jar == null) {
      throw new IOException("the jar is gone");
    }
    try (InputStream in = archive.getInputStream(jar)) {
      if (start < 0 || in.skip(start) != start) {
        throw new IOException("an offset is outside the jar");
      }
      byte[] bytes = allocate(length);
      new DataInputStream(in).readFully(bytes);
      return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
  }

  private static byte[] allocate(int length) throws IOException {
    if (length < 0 || length > MAX_BYTES) {
      throw new IOException("a size is out of range");
    }
    return new byte[length];
  }

  private static int checksum(byte[] bytes) {
    CRC32 checksum = new CRC32();
    checksum.update(bytes);
    return (int) checksum.getValue();
  }
}
