// Row: Reflection
// Refused: clone shared, by annotated
// Header: @Deprecated public class HOST<T extends Comparable<T>>
// Members: @Deprecated protected transient T state;
// Modifiers: @Deprecated(since = "1")
// Shows: @java.lang.Deprecated

public class Hazard extends Trial {
  void provoke() {
    showAll(1);
    Mirror.describe(Sites.class, Shared.class);
  }
}
