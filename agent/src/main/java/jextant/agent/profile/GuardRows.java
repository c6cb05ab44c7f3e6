package jextant.agent.profile;

import java.io.IOException;
import jextant.agent.metadata.GuardChain;
import jextant.agent.metadata.Original;
import jextant.agent.metadata.PlannedSite;

/** The rows about the guards of specialized code, and about the hot calls that have none. */
final class GuardRows {
  private static final int RARE = 0;
  private static final int NAMESAKE = 1;
  private static final int OUTSIDE = 2;

  private GuardRows() {}

  /** Its count is of all the tests, hit or miss. */
  static final class OfGuard extends Row {
    private GuardChain test;

    OfGuard(GuardChain test) {
      super(test.site.key, test.site.plan.id);
      this.test = test;
    }

    @Override
    void reconcile(Row other) {
      GuardChain theirs = ((OfGuard) other).test;
      test = theirs.receivers.size() > test.receivers.size() ? theirs : test;
    }

    private long misses() {
      long misses = 0;
      for (Row child : children()) {
        misses += child instanceof OfExpectedHits ? 0 : Math.max(0, child.count);
      }
      return misses;
    }

    @Override
    void write(Tables tables, int parent) throws IOException {
      long misses = misses();
      Table row = site(tables.guards, test.site).text(test.kind);
      row.text(String.join(";", test.receivers)).i64(Math.max(0, count - misses)).i64(misses);
      row.i64(Math.max(0, find(new OfExpectedHits()).count));
      super.write(tables, tables.guards.lastRow());
    }
  }

  static final class OfMiss extends Row {
    private final String name;
    private int standing;

    OfMiss(GuardChain test, String name) {
      super(name);
      this.name = name;
      boolean isKnown = test.site.plan.knows(name);
      standing = test.receivers.contains(name) ? NAMESAKE : isKnown ? RARE : OUTSIDE;
    }

    @Override
    void reconcile(Row other) {
      standing = Math.max(standing, ((OfMiss) other).standing);
    }

    @Override
    void write(Tables tables, int guard) throws IOException {
      if (count > 0) {
        tables.misses.row().i32(guard).text(name).u8(standing).i64(count);
      }
    }
  }

  /** The misses of classes past the limit of one site. */
  static final class OfOtherMisses extends Row {}

  static final class OfExpectedHits extends Row {}

  static final class OfSpan extends Row {
    private final History.Span span;

    OfSpan(History.Span span) {
      super(span.start, span.length);
      this.span = span;
    }

    @Override
    void write(Tables tables, int guard) throws IOException {
      tables.spans.row().i32(guard).i64(span.start).i64(span.length);
      tables.spans.i64(span.hits).i64(span.misses);
    }
  }

  /** Its count is of all the calls. */
  static final class OfWatched extends Row {
    private final PlannedSite site;

    OfWatched(PlannedSite site) {
      super(site.key);
      this.site = site;
    }

    @Override
    void write(Tables tables, int parent) throws IOException {
      site(tables.watched, site).i64(count);
      super.write(tables, tables.watched.lastRow());
    }
  }

  static final class OfUnprofiled extends Row {
    private final String name;
    private boolean overrides;

    OfUnprofiled(String name, boolean overrides) {
      super(name);
      this.name = name;
      this.overrides = overrides;
    }

    @Override
    void reconcile(Row other) {
      overrides |= ((OfUnprofiled) other).overrides;
    }

    @Override
    void write(Tables tables, int site) throws IOException {
      tables.unprofiled.row().i32(site).text(name).u8(overrides ? 1 : 0).i64(count);
    }
  }

  private static Table site(Table table, PlannedSite site) throws IOException {
    Original method = site.method;
    table.row().text(method.className).text(method.name).text(method.descriptor).i32(site.index);
    return table.text(site.callee).i32(site.line).text(method.sourceFile).text(site.plan.id);
  }
}
