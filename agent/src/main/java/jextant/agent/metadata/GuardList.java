package jextant.agent.metadata;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The list of guards in a specialized archive. docs/monitoring.md has the format. */
public final class GuardList {
  public static final String RESOURCE = "META-INF/jextant/guards.json";

  private static final String FORMAT = "1";

  public final Plan plan;

  /** The archive's name among those of its plan. */
  public final String name;

  public final List<WatchedSite> watched = new ArrayList<>();
  public final Map<String, ListedClass> classes = new HashMap<>();

  /** Malformed JSON throws a {@code RuntimeException}. */
  public GuardList(byte[] json) throws IOException {
    Fields root = new Fields(JsonReader.parse(new String(json, StandardCharsets.UTF_8)));
    if (!FORMAT.equals(root.textOrNull("format"))) {
      throw new IOException("it has format " + root.textOrNull("format"));
    }
    plan = Plan.of(root);
    name = root.text("name");
    for (Fields each : root.objects("watched")) {
      watched.add(new WatchedSite(each, plan));
    }
    for (Fields each : root.objects("classes")) {
      classes.put(each.text("class"), new ListedClass(each, plan));
    }
  }
}
