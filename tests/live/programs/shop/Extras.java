package shop;

/** Classes that a framework loads, finds broken, and does without. */
final class Extras {
  /** Left out of the jar, as an optional dependency would be. */
  static class Absent extends RuntimeException {}

  static class Unlinkable {
    static void fail() {
      throw new Absent();
    }
  }

  static class Uninitializable {
    static final int VALUE = Integer.parseInt("none");
  }

  /** This one works, although reflection on it fails. */
  static class Unreflectable {
    public static Absent absent;

    static int failures(int count) {
      return count;
    }
  }

  /** Returns how many failed. */
  static int load() {
    int count = 0;
    for (String name : new String[] {"Unlinkable", "Uninitializable"}) {
      try {
        Class.forName("shop.Extras$" + name);
      } catch (ClassNotFoundException | LinkageError expected) {
        count++;
      }
    }
    return Unreflectable.failures(count);
  }
}
