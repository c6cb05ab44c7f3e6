package chain;

/**
 * Section 5.2: only the world's own wagons are ever coupled behind a wagon, so all of a train is
 * extant if its first wagon is. Anything can be hitched to a trailer.
 */
public class Train {
  public static class Wagon {
    private Wagon behind;

    public int tons() {
      return 20;
    }

    public final void lengthen() {
      Wagon added = new Wagon();
      added.behind = behind;
      behind = added;
    }
  }

  public static class Trailer {
    public Trailer hitched;

    public int tons() {
      return 2;
    }
  }

  public static int weigh(Wagon first) {
    int total = 0;
    for (Wagon wagon = first; wagon != null; wagon = wagon.behind) {
      total += wagon.tons();
    }
    return total;
  }

  public static int weighTheRest(Wagon first) {
    int total = 0;
    for (Wagon wagon = first.behind; wagon != null; wagon = wagon.behind) {
      total += wagon.tons();
    }
    return total;
  }

  public static int weigh(Trailer first) {
    int total = 0;
    for (Trailer trailer = first.hitched; trailer != null; trailer = trailer.hitched) {
      total += trailer.tons();
    }
    return total;
  }
}
