package host;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;

/** Private fields that their own class sets without an instruction that names them. */
public class Cells {
  private static final VarHandle HANDLE;

  static {
    try {
      HANDLE = MethodHandles.lookup().findVarHandle(Cells.class, "byHandle", Part.class);
    } catch (ReflectiveOperationException e) {
      throw new ExceptionInInitializerError(e);
    }
  }

  private Part byHandle = new Part();

  public int swap(Part part) {
    HANDLE.set(this, part);
    return byHandle.size(); // late: a VarHandle
  }
}

class Atomic {
  private static final AtomicReferenceFieldUpdater<Atomic, Part> UPDATER =
      AtomicReferenceFieldUpdater.newUpdater(Atomic.class, Part.class, "byUpdater");

  private volatile Part byUpdater = new Part();

  int swap(Part part) {
    UPDATER.set(this, part);
    return byUpdater.size(); // late: a field updater
  }
}

class Injected {
  private Part byName = new Part();

  int size() {
    return byName.size(); // late: a field that another class looks up
  }
}

class Injector {
  static Injected inject(Part part) throws ReflectiveOperationException {
    Injected target = new Injected();
    java.lang.reflect.Field field = Injected.class.getDeclaredField("byName");
    field.setAccessible(true);
    field.set(target, part);
    return target;
  }
}
