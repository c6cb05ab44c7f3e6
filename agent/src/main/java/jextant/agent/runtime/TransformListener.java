package jextant.agent.runtime;

/** Receives each class file that the transformers of any Java agent have returned. */
public interface TransformListener {
  /** {@code instrumentation} is the one that the agent added its transformers to. */
  void transformed(Object instrumentation, ClassLoader loader, byte[] before, byte[] after);
}
