package jextant.bridge;

import java.util.Arrays;

/** Rows of numbers, all of one width. */
final class Table {
  private final int width;
  private int[] cells = new int[1024];
  private int used;

  Table(int width) {
    this.width = width;
  }

  int size() {
    return used / width;
  }

  /** Returns the number of the new row. */
  int add(int... row) {
    if (used + width > cells.length) {
      cells = Arrays.copyOf(cells, 2 * cells.length);
    }
    System.arraycopy(row, 0, cells, used, width);
    used += width;
    return size() - 1;
  }

  /** Leaves out a row that repeats the last one, as thousands do where a table is filled. */
  void addOnce(int... row) {
    if (used == 0 || !Arrays.equals(cells, used - width, used, row, 0, width)) {
      add(row);
    }
  }

  void truncate(int size) {
    used = size * width;
  }

  /** Writes the number of rows, then one column after the other. */
  void write(MessageWriter out) {
    out.number(size());
    for (int column = 0; column < width; column++) {
      for (int cell = column; cell < used; cell += width) {
        out.number(cells[cell]);
      }
    }
  }
}
