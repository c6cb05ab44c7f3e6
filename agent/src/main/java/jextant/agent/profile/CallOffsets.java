package jextant.agent.profile;

/** Maps an offset in a method's probed code, as a stack frame gives it, to a call's index. */
public final class CallOffsets {
  /** Stands for the index of a call by which a method continues in its own clone. */
  public static final int HANDOVER = 0xFFFE;

  private static final int WIDTH = 3;

  // A class file has 16 bits for an offset and for a line, and -1 fits as the highest value.
  private final char[] table;

  public CallOffsets(int calls) {
    table = new char[calls * WIDTH];
  }

  public void set(int call, int offset, int line, int index) {
    table[call * WIDTH] = (char) offset;
    table[call * WIDTH + 1] = (char) line;
    table[call * WIDTH + 2] = (char) (index + 1);
  }

  /** Returns -1 if no call is there, as when a later agent has moved the code. */
  int indexAt(int offset, int line) {
    for (int i = 0; i < table.length; i += WIDTH) {
      if (table[i] == offset && table[i + 1] == (char) line) {
        return table[i + 2] - 1;
      }
    }
    return -1;
  }
}
