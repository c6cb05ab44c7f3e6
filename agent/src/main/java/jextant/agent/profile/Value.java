package jextant.agent.profile;

import java.util.Arrays;

/** A value object: it equals another of its class that has equal parts. */
abstract class Value {
  private final Object[] parts;

  Value(Object... parts) {
    this.parts = parts;
  }

  @Override
  public final boolean equals(Object other) {
    return other != null
        && other.getClass() == getClass()
        && Arrays.equals(parts, ((Value) other).parts);
  }

  @Override
  public final int hashCode() {
    return Arrays.hashCode(parts);
  }
}
