package figure3;

/**
 * A public method hands its parameter to two private ones. The second may replace it with an object
 * of a class that it has just loaded.
 */
public class Till {
  public static class Discount {
    public int cents(Discount other) {
      return 5;
    }
  }

  public static class Voucher extends Discount {}

  public int total(Voucher voucher, String campaign) throws ReflectiveOperationException {
    return regular(voucher) + seasonal(voucher, campaign);
  }

  private int regular(Voucher voucher) {
    Discount standard = new Discount();
    return voucher.cents(standard);
  }

  private int seasonal(Voucher voucher, String campaign) throws ReflectiveOperationException {
    if (campaign != null) {
      voucher = (Voucher) Class.forName(campaign).getConstructor().newInstance();
    }
    return voucher.cents(null);
  }

  public static class Customer {
    public int pay() throws ReflectiveOperationException {
      return new Till().total(new Voucher(), null);
    }
  }
}
