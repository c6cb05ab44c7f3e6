package jextant.agent.jdk;

/** A class in {@code java.lang.invoke}. */
final class MethodHandleImpl {
  private MethodHandleImpl() {}

  /** True only in code that the optimizing compiler made, and only if it knew the value. */
  static native boolean isCompileConstant(Object value);

  static native boolean profileBoolean(boolean result, int[] counts);
}
