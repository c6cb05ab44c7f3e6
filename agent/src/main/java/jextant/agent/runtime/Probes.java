package jextant.agent.runtime;

import jextant.agent.jdk.DontInline;
import jextant.agent.jdk.ForceInline;

/**
 * What instrumented code calls, directly or through {@code Gate}.
 *
 * <p>The build renames each class of this package to {@code java.lang.Jextant<Name>}, and the agent
 * defines it there: every loader finds that package, and every module reads it. These classes may
 * therefore use nothing but the JDK and each other.
 */
public final class Probes {
  private Probes() {}

  @DontInline
  public static void count(int id) {
    Counter counter = Slots.counter(id);
    (counter != null ? counter : Slots.fill(id, Slots.PLAIN)).increment();
  }

  /** {@code self} is the class of the caller's {@code this}, or null. */
  @DontInline
  public static void call(Class<?> receiver, Class<?> self, int id) {
    Counter site = Slots.counter(id);
    ((Site) (site != null ? site : Slots.fill(id, Slots.SITE))).record(receiver, self);
  }

  /** Runs before the last comparison in a chain of class tests that has no exit for a miss. */
  @ForceInline
  public static void missUnless(Object type, Object expected, int id) {
    if (type != expected) {
      miss(type, id);
    }
  }

  /** Inlined, so that optimized code knows the site as a constant. */
  @ForceInline
  public static void miss(Object type, int id) {
    if (type instanceof Class) {
      ((Site) Slots.counter(id)).recordMiss((Class<?>) type);
    }
  }

  /** Runs after the creation of a lambda. The first time, it takes its class for a receiver. */
  @ForceInline
  public static void lambda(Object lambda, int id) {
    if (Slots.counter(id) == null) {
      call(lambda.getClass(), null, id);
    }
  }

  /** Runs with a class that was looked up, a member that is used, or a method handle. */
  @DontInline
  public static void reach(Object subject, int id) {
    Counter reach = Slots.counter(id);
    reach = reach != null ? reach : Slots.fill(id, Slots.REACH);
    if (subject != null && reach instanceof Reach) {
      ((Reach) reach).record(subject);
    }
  }

  /** Runs with a new proxy or service provider. */
  public static void reachClassOf(Object instance, int id) {
    reach(instance == null ? null : instance.getClass(), id);
  }

  /** Runs after an agent's transformers. {@code after} is null if none returned a class file. */
  public static void transformed(
      byte[] after, Object instrumentation, ClassLoader loader, byte[] before) {
    TransformListener listener = Settings.transformListener;
    if (after == null || listener == null) {
      return;
    }
    try {
      listener.transformed(instrumentation, loader, before, after);
    } catch (Throwable failure) {
      // If it got out, the JVM would drop the other agent's changes.
    }
  }

  public static void countInJdk(int id) {
    if (!Reentry.inside()) {
      count(id);
    }
  }

  public static void callInJdk(Object receiver, Object self, int id) {
    if (receiver != null && !Reentry.inside()) {
      call(receiver.getClass(), self == null ? null : self.getClass(), id);
    }
  }

  public static void lambdaInJdk(Object lambda, int id) {
    if (!Reentry.inside()) {
      lambda(lambda, id);
    }
  }

  public static void reachInJdk(Object subject, int id) {
    if (!Reentry.inside()) {
      reach(subject, id);
    }
  }

  public static void reachClassOfInJdk(Object instance, int id) {
    if (!Reentry.inside()) {
      reachClassOf(instance, id);
    }
  }
}
