package jextant.agent.profile;

import java.io.IOException;
import jextant.agent.runtime.Receiver;
import jextant.agent.runtime.Site;
import jextant.agent.runtime.Slots;
import jextant.agent.types.Loader;
import jextant.agent.types.TypeInfo;

/** All of a method's casts to one type, or all its {@code instanceof} tests for it. */
public final class ProbedTypeTest extends Probe {
  private final boolean isCast;
  private final String type;

  public ProbedTypeTest(boolean isCast, String type) {
    this.isCast = isCast;
    this.type = type;
  }

  @Override
  void addTo(Row method, Loader loader) {
    Site counts = (Site) Slots.counter(slot);
    if (counts == null) {
      return;
    }
    Row test = method.put(new OfTest(isCast, type.replace('/', '.')), 0);
    for (Receiver receiver : counts.receivers()) {
      if (receiver != null) {
        TypeInfo seen = (TypeInfo) receiver.description;
        test.put(
            new SiteRows.OfReceiver(seen.name(), seen.kind, null, loader.sees(seen)),
            receiver.count());
      }
    }
  }

  private static final class OfTest extends Row {
    private final boolean isCast;
    private final String type;

    OfTest(boolean isCast, String type) {
      super(isCast, type);
      this.isCast = isCast;
      this.type = type;
    }

    @Override
    void write(Tables tables, int method) throws IOException {
      for (Row child : children()) {
        SiteRows.OfReceiver seen = (SiteRows.OfReceiver) child;
        if (seen.count > 0) {
          seen.finish(tables.types.row().i32(method).u8(isCast ? 1 : 0).text(type).text(seen.name));
        }
      }
    }
  }
}
