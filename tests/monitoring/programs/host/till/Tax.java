package till;

public class Tax {
  public int on(int cents) {
    return cents / 5;
  }

  /** The service loads this one and never uses it. */
  public static class Unused extends Tax {
    @Override
    public int on(int cents) {
      return 1;
    }
  }
}
