package jextant.agent.runtime;

/**
 * The receivers of a site, in a table with open addressing that is at most a quarter full. A table
 * is replaced and never changed, so reads take no lock.
 */
final class Receivers {
  static final Receiver[] NONE = new Receiver[1];

  private Receivers() {}

  static Receiver find(Receiver[] table, Class<?> type) {
    int mask = table.length - 1;
    for (int i = System.identityHashCode(type) & mask; ; i = (i + 1) & mask) {
      Receiver receiver = table[i];
      if (receiver == null || receiver.is(type)) {
        return receiver;
      }
    }
  }

  /** Returns a table of {@code size} receivers. {@code removed} may be null. */
  static Receiver[] with(Receiver[] table, int size, Receiver added, Receiver removed) {
    Receiver[] slots = new Receiver[Integer.highestOneBit(size * 8 - 1)];
    for (Receiver receiver : table) {
      if (receiver != null && receiver != removed) {
        insert(slots, receiver);
      }
    }
    insert(slots, added);
    return slots;
  }

  /** Returns the cold receiver with the fewest calls, if it has fewer than {@code limit}. */
  static Receiver rarest(Receiver[] table, long limit) {
    Receiver rarest = null;
    long fewest = limit;
    for (Receiver receiver : table) {
      if (receiver != null && receiver.owner == 0 && receiver.state == Counter.COLD) {
        long calls = receiver.count();
        if (calls < fewest) {
          rarest = receiver;
          fewest = calls;
        }
      }
    }
    return rarest;
  }

  private static void insert(Receiver[] slots, Receiver receiver) {
    int mask = slots.length - 1;
    int i = receiver.hash & mask;
    while (slots[i] != null) {
      i = (i + 1) & mask;
    }
    slots[i] = receiver;
  }
}
