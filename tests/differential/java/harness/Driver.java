package harness;

import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.SplittableRandom;
import lib.Log;

/**
 * Runs the programs whose packages are its arguments, each in a loader of its own. It prints for
 * each its name, a hash of all that it did, and how many of its rounds returned and threw. With
 * -Dverbose=true it prints each round too.
 */
public final class Driver {
  private static final boolean TRAINING = Boolean.getBoolean("training");
  private static final boolean VERBOSE = Boolean.getBoolean("verbose");
  private static final int ROUNDS = TRAINING ? 1500 : 100;
  private static final int KINDS = 12;

  private final SplittableRandom random = new SplittableRandom(TRAINING ? 1 : 2);
  private final Object[] pool = new Object[2 * KINDS];
  private int returned;
  private int threw;

  public static void main(String... programs) throws Exception {
    Loader.readClassPath();
    for (String program : programs) {
      Log.hash = 0;
      Log.kept = Log.leaked = null;
      Log.training = TRAINING ? 1 : 0;
      Log.one = 1;
      Driver driver = new Driver();
      try {
        driver.run(program);
      } catch (ReflectiveOperationException | LinkageError failure) {
        driver.note(failure);
      }
      System.out.println(program + " " + Log.hash + " " + driver.returned + " " + driver.threw);
    }
  }

  /** The tracing agent starts a section here. */
  private void run(String program) throws ReflectiveOperationException {
    Loader loader = Loader.of(program);
    Subject subject = entry(loader, program);
    play(subject);
    if (!subject.again().isEmpty()) {
      if (Added.IS_WIDER_MODE) {
        // A class that the parent has not loaded by now is a documented hazard of early loading.
        loader.loadAll();
      }
      play(subject, entry(loader.child(List.of(subject.again().split(" "))), program));
    }
    if (!TRAINING) {
      for (Class<?> type : loader.loadAll()) {
        reflectOn(type);
      }
    }
  }

  private static Subject entry(Loader loader, String program) throws ReflectiveOperationException {
    return (Subject) loader.loadClass(program + ".app.Entry").getConstructor().newInstance();
  }

  private void play(Subject... subjects) {
    for (int round = 0; round < ROUNDS; round++) {
      Object first = receiver(subjects);
      Object second = receiver(subjects);
      Log.one = TRAINING || random.nextInt(4) > 0 ? 1 : 0;
      try {
        Log.note(subjects[round % subjects.length].run(first, second, random.nextInt(1000)));
        returned++;
      } catch (RuntimeException | LinkageError thrown) {
        note(thrown);
        threw++;
      }
      if (VERBOSE) {
        System.out.println("round " + round + ": " + Log.hash);
      }
    }
  }

  /** Made on first use, so that classes are loaded and initialized in the middle of the run. */
  private Object receiver(Subject[] subjects) {
    int place = random.nextInt(KINDS * subjects.length);
    try {
      if (pool[place] == null) {
        pool[place] = subjects[place / KINDS].make(place % KINDS);
      }
    } catch (RuntimeException | LinkageError thrown) {
      note(thrown);
    }
    return pool[place];
  }

  /** Frames of inlined code may go and those of clones come, but the innermost host's stays. */
  private void note(Throwable thrown) {
    Log.note(thrown.getClass().getName().hashCode());
    if (VERBOSE) {
      System.out.println(thrown.getClass());
    }
    for (StackTraceElement frame : TRAINING ? new StackTraceElement[0] : thrown.getStackTrace()) {
      String method = Added.methodOf(frame);
      if (method.startsWith("host") || method.equals("run")) {
        Log.note(frame.getClassName().hashCode() + frame.getLineNumber());
        break;
      }
    }
  }

  private void reflectOn(Class<?> type) {
    try {
      int members = 0;
      for (Method method : type.getDeclaredMethods()) {
        members +=
            Added.isAllowed(method) ? 0 : method.getName().hashCode() ^ method.getModifiers();
      }
      for (Field field : type.getDeclaredFields()) {
        boolean isAllowed = Added.isAllowed(field) && Modifier.isStatic(field.getModifiers());
        members += isAllowed ? 0 : field.getName().hashCode() ^ field.getModifiers();
      }
      Log.note(members + (type.isSealed() ? 1 : 0));
      if (Serializable.class.isAssignableFrom(type)) {
        Log.note((int) ObjectStreamClass.lookup(type).getSerialVersionUID());
      }
    } catch (LinkageError thrown) {
      note(thrown);
    }
  }
}
