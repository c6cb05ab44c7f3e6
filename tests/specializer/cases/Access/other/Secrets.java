package other;

public class Secrets {
  protected int secret() {
    return 7;
  }

  public static int reveal(Secrets secrets) {
    return secrets.secret(); // guard lazy learned bound plain
  }

  public static Comparable<Object> hidden() {
    return new Comparable<>() {
      public int compareTo(Object other) {
        return 2;
      }
    };
  }

  public static Comparable<Object> nested() {
    return new Nested();
  }

  private static class Nested implements Comparable<Object> {
    public int compareTo(Object other) {
      return 3;
    }
  }
}
