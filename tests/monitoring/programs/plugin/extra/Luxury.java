package extra;

public class Luxury extends till.Tax.Unused {
  @Override
  public int on(int cents) {
    return cents / 2;
  }

  public static class Heir extends till.Tax {}

  public static class Unrelated {
    public int on(int cents) {
      return cents;
    }
  }
}
