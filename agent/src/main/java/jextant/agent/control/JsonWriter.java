package jextant.agent.control;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** Answers as JSON, so that Py4J hands out one string and never a reference to an object. */
final class JsonWriter {
  private JsonWriter() {}

  static Map<String, Object> error(Throwable failure) {
    boolean isPlain =
        failure.getClass() == IOException.class
            || failure.getClass() == IllegalArgumentException.class;
    return Collections.singletonMap("error", isPlain ? failure.getMessage() : failure.toString());
  }

  /** Takes maps, lists, strings, integers and booleans. The result is ASCII. */
  static String of(Object value) {
    if (value instanceof Map) {
      StringJoiner fields = new StringJoiner(",", "{", "}");
      for (Map.Entry<?, ?> field : ((Map<?, ?>) value).entrySet()) {
        fields.add(of(field.getKey()) + ":" + of(field.getValue()));
      }
      return fields.toString();
    }
    if (value instanceof List) {
      StringJoiner items = new StringJoiner(",", "[", "]");
      for (Object item : (List<?>) value) {
        items.add(of(item));
      }
      return items.toString();
    }
    return value instanceof String ? quoted((String) value) : String.valueOf(value);
  }

  private static String quoted(String text) {
    StringBuilder out = new StringBuilder("\"");
    for (char c : text.toCharArray()) {
      if (c < ' ' || c > '~' || c == '"' || c == '\\') {
        out.append("\\u").append(Integer.toHexString(0x10000 | c), 1, 5);
      } else {
        out.append(c);
      }
    }
    return out.append('"').toString();
  }
}
