package jextant.agent.runtime;

import java.lang.ref.WeakReference;
import jextant.agent.jdk.ForceInline;
import jextant.agent.jdk.Stable;

/** The calls on one class at one site. The count outlives the class. */
public final class Receiver extends Counter {
  /** The result of {@link Observer#describe} for the class. */
  public final Object description;

  @Stable final int hash;

  /** The class, if it can never be unloaded, and else a weak reference to it. */
  @Stable private final Object type;

  private final Counter overflow;

  /** Only one that {@code stays} is never displaced, and so can have an owner from the start. */
  Receiver(
      Class<?> type, Object description, boolean isPermanent, Counter overflow, boolean stays) {
    super(NO_SLOT, stays);
    this.description = description;
    this.type = isPermanent ? type : new WeakReference<>(type);
    this.hash = System.identityHashCode(type);
    this.overflow = overflow;
  }

  /**
   * The hash comes first because reading a weak reference marks its referent. A concurrent
   * collector could never unload a class that a hot site kept comparing with.
   */
  @ForceInline
  public boolean is(Class<?> other) {
    return type == other
        || type instanceof WeakReference
            && hash == System.identityHashCode(other)
            && ((WeakReference<?>) type).get() == other;
  }

  @Override
  void countedLate() {
    overflow.add(1);
  }
}
