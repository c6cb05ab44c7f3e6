package jextant.agent.jdk;

import java.lang.reflect.Field;

/** The JDK's own {@code Unsafe}. */
public final class Unsafe {
  private Unsafe() {}

  public static native Unsafe getUnsafe();

  public native long objectFieldOffset(Field field);

  public native long getLong(Object object, long offset);

  public native long getAndAddLong(Object object, long offset, long delta);

  public native long getAndSetLong(Object object, long offset, long value);
}
