package jextant.agent.control;

/** The levels that the shaded Py4J passes to {@link Logger}. */
public enum Level {
  FINE
}
