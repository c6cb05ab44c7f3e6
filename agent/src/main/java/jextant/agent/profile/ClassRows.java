package jextant.agent.profile;

import java.io.IOException;
import jextant.agent.types.Kind;

/** The rows about classes. */
final class ClassRows {
  private ClassRows() {}

  static final class OfClass extends Row {
    private final String name;
    private final long contentHash;
    private final String source;
    private boolean isTransformed;

    OfClass(String name, long contentHash, String source, boolean isTransformed) {
      super(name, contentHash, source);
      this.name = name;
      this.contentHash = contentHash;
      this.source = source;
      this.isTransformed = isTransformed;
    }

    @Override
    void reconcile(Row other) {
      isTransformed |= ((OfClass) other).isTransformed;
    }

    @Override
    void write(Tables tables, int parent) throws IOException {
      tables.classes.row().text(name).text(source).i64(contentHash);
      tables.transformed.row().u8(isTransformed ? 1 : 0);
    }
  }

  static final class OfLoad extends Row {
    private final String name;
    private final Kind kind;
    private final String loader;
    private final String source;
    private long first;
    private long last;

    OfLoad(String name, Kind kind, String loader, String source, long millis) {
      super(name, kind, loader, source);
      this.name = name;
      this.kind = kind;
      this.loader = loader;
      this.source = source;
      this.first = millis;
      this.last = millis;
    }

    @Override
    void reconcile(Row other) {
      first = Math.min(first, ((OfLoad) other).first);
      last = Math.max(last, ((OfLoad) other).last);
    }

    @Override
    void write(Tables tables, int parent) throws IOException {
      tables.loads.row().text(name).u8(kind.ordinal()).text(loader).text(source);
      tables.loads.i64(first).i64(last).i64(count);
    }
  }
}
