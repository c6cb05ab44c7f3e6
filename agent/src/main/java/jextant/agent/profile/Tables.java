package jextant.agent.profile;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;

/** Encodes the tables of one run, as docs/profile-format.md describes them. */
final class Tables {
  /** So many characters fit the 65,535 bytes of a string, whatever they are. */
  private static final int LONGEST_STRING = 65535 / 3;

  private static final int PARTIAL = 8;
  private static final int NO_METHOD = -1;

  private final Section strings = new Section("STRS");
  private final Map<String, Integer> stringNumbers = new HashMap<>();
  private final List<Table> all = new ArrayList<>();

  final Table classes = table("CLAS");
  final Table transformed = table("XFRM");
  final Table loads = table("LOAD");
  final Table methods = table("METH");
  final Table loops = table("LOOP");
  final Table reached = table("RCHD");
  final Table sites = table("SITE");
  final Table calls = table("CALL");
  final Table receivers = table("RCVR");
  final Table contexts = table("CTXT");
  final Table types = table("TYPE");
  final Table guards = table("GARD");
  final Table misses = table("MISS");
  final Table spans = table("SPAN");
  final Table watched = table("WTCH");
  final Table unprofiled = table("STRA");

  private Tables() {}

  static byte[] encode(Run run, Tally tally) throws IOException {
    Tables tables = new Tables();
    Table info = tables.table("INFO").text(run.label).i64(run.startMillis);
    info.i64(System.currentTimeMillis()).u8(run.mode == Mode.SAMPLED ? 0 : 1);
    tables.table("RUNS").i64(1).u8(1 << run.mode.ordinal() | (run.isPartial ? PARTIAL : 0));
    tally.classes.write(tables, NO_METHOD);
    tally.counts.write(tables, NO_METHOD);
    tally.guards.write(tables, NO_METHOD);
    return tables.compress();
  }

  int number(String text) throws IOException {
    if (text == null) {
      return 0;
    }
    Integer number = stringNumbers.get(text);
    if (number == null) {
      number = stringNumbers.size() + 1;
      stringNumbers.put(text, number);
      strings.writeUTF(text.substring(0, Math.min(text.length(), LONGEST_STRING)));
    }
    return number;
  }

  private Table table(String tag) {
    Table table = new Table(tag, this);
    all.add(table);
    return table;
  }

  private byte[] compress() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    try (DataOutputStream out = new DataOutputStream(new DeflaterOutputStream(bytes, deflater))) {
      strings.writeTo(out);
      for (Table table : all) {
        table.section.writeTo(out);
      }
    } finally {
      deflater.end();
    }
    return bytes.toByteArray();
  }
}
