package jextant.agent.metadata;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;

/** A class that the specializer rewrote. Its methods go by name and descriptor. */
public final class ListedClass {
  public final long originalHash;
  public final Map<String, ListedMethod> methods = new HashMap<>();

  /** The methods that only serve class tests. */
  public final List<String> added;

  private final long checksum;

  ListedClass(Fields listed, Plan plan) {
    originalHash = listed.wide("original_hash");
    checksum = listed.wide("crc32");
    added = listed.texts("added");
    List<Original> originals = new ArrayList<>();
    for (Fields each : listed.objects("originals")) {
      originals.add(new Original(each));
    }
    for (Fields each : listed.objects("methods")) {
      String key = each.text("method") + each.text("descriptor");
      methods.put(key, new ListedMethod(each, originals, plan));
    }
  }

  /** A later step of a build, such as shading, may have changed the class and kept the list. */
  public boolean describes(byte[] classFile) {
    CRC32 actual = new CRC32();
    actual.update(classFile);
    return actual.getValue() == checksum;
  }
}
