package jextant.agent.profile;

import java.io.IOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** A row of a profile with its count, and the rows that refer to it. Equal rows are summed. */
class Row extends Value implements Cloneable {
  long count;

  private Map<Row, Row> children = Collections.emptyMap();

  Row(Object... identity) {
    super(identity);
  }

  final Iterable<Row> children() {
    return children.values();
  }

  /** Returns the child that is equal to {@code key}, or null. */
  final Row find(Row key) {
    return children.get(key);
  }

  /** Adds to the count of a child, and returns the child that is kept. */
  final Row put(Row child, long more) {
    if (children.isEmpty()) {
      children = new LinkedHashMap<>(2);
    }
    Row known = children.putIfAbsent(child, child);
    if (known != null) {
      known.reconcile(child);
    }
    Row kept = known == null ? child : known;
    kept.count += more;
    return kept;
  }

  /**
   * Adds or subtracts all that is below another row, and returns the number of rows gained. Unless
   * {@code mayGrow}, it leaves out the rows that are not here yet.
   */
  final int add(Row other, int sign, boolean mayGrow) {
    int gained = 0;
    for (Row theirs : other.children()) {
      boolean isNew = !children.containsKey(theirs);
      if (mayGrow || !isNew) {
        gained += isNew ? 1 : 0;
        gained += put(theirs.blank(), sign * theirs.count).add(theirs, sign, mayGrow);
      }
    }
    return gained;
  }

  /** Tells whether this row or one below it has a count. */
  final boolean hasCounts() {
    for (Row child : children()) {
      if (child.hasCounts()) {
        return true;
      }
    }
    return count > 0;
  }

  /** Merges the columns of an equal row, other than its identity and its count. */
  void reconcile(Row other) {}

  /** Writes the rows below this one. {@code parent} is the number of the row that they refer to. */
  void write(Tables tables, int parent) throws IOException {
    for (Row child : children()) {
      child.write(tables, parent);
    }
  }

  private Row blank() {
    try {
      Row copy = (Row) clone();
      copy.count = 0;
      copy.children = Collections.emptyMap();
      return copy;
    } catch (CloneNotSupportedException impossible) {
      throw new AssertionError(impossible);
    }
  }
}
