package jextant.agent.profile;

import java.io.IOException;
import jextant.agent.metadata.Original;

/** The rows about a method, but for its virtual calls. */
final class MethodRows {
  private MethodRows() {}

  static final class OfMethod extends Row {
    private final Original method;
    private Coverage coverage;

    OfMethod(Original method, Coverage coverage) {
      super(method.className, method.name, method.descriptor, method.codeHash);
      this.method = method;
      this.coverage = coverage;
    }

    @Override
    void reconcile(Row other) {
      Coverage theirs = ((OfMethod) other).coverage;
      coverage = theirs.compareTo(coverage) > 0 ? theirs : coverage;
    }

    @Override
    void write(Tables tables, int parent) throws IOException {
      boolean ran = hasCounts();
      if (ran || coverage == Coverage.NONE) {
        tables.methods.row().text(method.className).text(method.name).text(method.descriptor);
        // A method may have been entered before a reset, and still be running.
        long calls = ran ? Math.max(1, count) : 0;
        tables
            .methods
            .text(method.sourceFile)
            .i64(method.codeHash)
            .i64(calls)
            .u8(coverage.ordinal());
        super.write(tables, tables.methods.lastRow());
      }
    }
  }

  /** Its count is of entries. */
  static final class OfLoop extends Row {
    private final ProbedLoop loop;

    OfLoop(ProbedLoop loop) {
      super(loop.number);
      this.loop = loop;
    }

    @Override
    void write(Tables tables, int method) throws IOException {
      long iterations = children().iterator().next().count;
      if (iterations > 0) {
        tables.loops.row().i32(method).i32(loop.number).i32(loop.firstCall).i32(loop.lastCall);
        tables.loops.i32(loop.line).i64(Math.max(1, count)).i64(iterations);
      }
    }
  }

  /** The one row below a loop's. */
  static final class OfIterations extends Row {}

  static final class OfReach extends Row {
    private final int index;
    private final int line;
    private final ReachKind way;
    private final Target target;

    OfReach(int index, int line, ReachKind way, Target target) {
      super(index, way, target);
      this.index = index;
      this.line = line;
      this.way = way;
      this.target = target;
    }

    @Override
    void write(Tables tables, int method) throws IOException {
      if (count > 0) {
        tables.reached.row().i32(method).i32(index).i32(line).u8(way.ordinal());
        tables.reached.text(target.className).text(target.name).text(target.descriptor).i64(count);
      }
    }
  }
}
