package jextant.agent.metadata;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Reads the JSON that the specializer writes, into maps, lists and strings. A number or a boolean
 * is given as its text. Malformed input throws a {@code RuntimeException}.
 */
final class JsonReader {
  private static final String ESCAPED = "\"\\/bfnrt";
  private static final String UNESCAPED = "\"\\/\b\f\n\r\t";

  private final String text;
  private int position;

  private JsonReader(String text) {
    this.text = text;
  }

  static Object parse(String text) {
    return new JsonReader(text).value();
  }

  private Object value() {
    if (skip('{')) {
      Map<Object, Object> members = new HashMap<>();
      while (!skip('}')) {
        Object key = value();
        skip(':');
        members.put(key, value());
        skip(',');
      }
      return members;
    }
    if (skip('[')) {
      List<Object> elements = new ArrayList<>();
      while (!skip(']')) {
        elements.add(value());
        skip(',');
      }
      return elements;
    }
    return skip('"') ? string() : word();
  }

  private String string() {
    StringBuilder string = new StringBuilder();
    for (char next = text.charAt(position++); next != '"'; next = text.charAt(position++)) {
      if (next != '\\') {
        string.append(next);
      } else if (text.charAt(position++) == 'u') {
        string.append((char) Integer.parseInt(text.substring(position, position += 4), 16));
      } else {
        string.append(UNESCAPED.charAt(ESCAPED.indexOf(text.charAt(position - 1))));
      }
    }
    return string.toString();
  }

  private String word() {
    int start = position;
    while (",:]} \t\r\n".indexOf(text.charAt(position)) < 0) {
      position++;
    }
    if (position == start) {
      throw new IllegalArgumentException("no value at character " + start);
    }
    return text.startsWith("null", start) ? null : text.substring(start, position);
  }

  private boolean skip(char wanted) {
    while (text.charAt(position) <= ' ') {
      position++;
    }
    boolean found = text.charAt(position) == wanted;
    position += found ? 1 : 0;
    return found;
  }
}
