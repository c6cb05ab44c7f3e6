package jextant.agent.runtime;

/**
 * The probes' callback into the other parts of the agent, whose classes they cannot name. No result
 * holds a strong reference to a class, and results that mean the same are equal.
 */
public interface Observer {
  /** Returns all that the profile needs to know of a class. */
  Object describe(Class<?> type);

  /** Tells whether the class with this description can never be unloaded. */
  boolean isPermanent(Object description);

  /** Returns the context of the call that this thread is at, or null. {@code self} may be null. */
  Object context(Class<?> receiver, Class<?> self);

  /** Returns what a class, a reflected member or a method handle stands for, or null. */
  Object target(Object subject);
}
