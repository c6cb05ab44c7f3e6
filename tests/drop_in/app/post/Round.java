package post;

/** The work that is profiled, and that the tools watch. */
public class Round {
  private static final int TURNS = 6000;

  /** Calls each method that takes a tariff, and loads no class of tariff by itself. */
  public static long over(Counter counter, Account account, int turns, Tariff... tariffs) {
    long sum = 0;
    for (int turn = 0; turn < turns; turn++) {
      int at = turn % tariffs.length;
      Tariff tariff = tariffs[at];
      sum += counter.single(tariffs, at) + counter.batch(tariffs, at, turn % 2 * 8);
      sum += counter.quote(tariff, turn) + Counter.total(tariff, turn);
      sum += counter.rounded(tariff, turn) + account.bill(tariff, turn % 2 * 8);
      sum += counter.refund(tariff, turn) + Counter.writeOff(tariff, turn);
      sum += counter.tracks(tariff, turn) + counter.sorts(tariff, turn);
    }
    return sum;
  }

  public static long over(int turns, Tariff... tariffs) {
    return over(new Counter(), new Account(), turns, tariffs);
  }

  /** A caller that knows the class could go straight to a clone. */
  static int known(int grams) {
    return Counter.total(new Tariff.Letter(), grams) + Counter.writeOff(new Tariff.Parcel(), grams);
  }

  public static Tariff[] tariffs() {
    return new Tariff[] {new Tariff.Letter(), new Tariff.Parcel(), new Tariff.Freight()};
  }

  public static long declarations(Counter counter) {
    Customs[] offices = {new Customs.Inland(), new Customs.Union(), new Customs.Overseas()};
    long sum = 0;
    for (int turn = 0; turn < TURNS; turn++) {
      sum += counter.declare(offices, turn % 3);
    }
    return sum;
  }

  public static long all(Account account) {
    Counter counter = new Counter();
    long sum = over(counter, account, TURNS, tariffs()) + declarations(counter);
    for (int turn = 0; turn < TURNS; turn++) {
      sum += known(turn);
    }
    return sum + counter.getServed();
  }

  public static long all() {
    return all(new Account());
  }

  public static void main(String[] args) {
    System.out.println("sum: " + all());
  }
}
