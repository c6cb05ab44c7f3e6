package other;

public class Base {
  int code() {
    return 1;
  }

  public static int codeOf(Base base) {
    return base.code(); // guard lazy bound
  }

  public static class Opened extends Base {
    @Override
    public int code() {
      return 10;
    }
  }
}
