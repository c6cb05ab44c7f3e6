package jextant.agent.profile;

import java.io.IOException;

/** One table of a run, as it is being written. */
final class Table {
  final Section section;

  private final Tables tables;
  private int rows;

  Table(String tag, Tables tables) {
    this.section = new Section(tag);
    this.tables = tables;
  }

  Table row() {
    rows++;
    return this;
  }

  int lastRow() {
    return rows - 1;
  }

  Table text(String text) throws IOException {
    return i32(tables.number(text));
  }

  Table u8(int value) throws IOException {
    section.writeByte(value);
    return this;
  }

  Table i32(int value) throws IOException {
    section.writeInt(value);
    return this;
  }

  Table i64(long value) throws IOException {
    section.writeLong(value);
    return this;
  }
}
