package jextant.agent.metadata;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A JSON object. A field that is missing or of another type throws a {@code RuntimeException}. */
final class Fields {
  private final Map<?, ?> members;

  Fields(Object object) {
    members = (Map<?, ?>) object;
  }

  boolean has(String name) {
    return members.get(name) != null;
  }

  String text(String name) {
    return (String) required(name);
  }

  String textOrNull(String name) {
    return (String) members.get(name);
  }

  long wide(String name) {
    return Long.parseLong(text(name));
  }

  int number(String name) {
    return Integer.parseInt(text(name));
  }

  int numberOrNone(String name) {
    return has(name) ? number(name) : -1;
  }

  boolean isTrue(String name) {
    return "true".equals(members.get(name));
  }

  Fields object(String name) {
    return new Fields(required(name));
  }

  /** Returns an empty list if the field is missing. */
  List<Fields> objects(String name) {
    List<Fields> objects = new ArrayList<>();
    for (Object each : has(name) ? (List<?>) members.get(name) : objects) {
      objects.add(new Fields(each));
    }
    return objects;
  }

  /** Returns an empty list if the field is missing. */
  List<String> texts(String name) {
    List<String> texts = new ArrayList<>();
    for (Object each : has(name) ? (List<?>) members.get(name) : texts) {
      texts.add((String) each);
    }
    return texts;
  }

  private Object required(String name) {
    if (!has(name)) {
      throw new IllegalArgumentException("the field " + name + " is missing");
    }
    return members.get(name);
  }
}
