package branch;

/** Section 5: a branch decides whether the object's class is in the world, which lacks Ferry. */
public class Router {
  public static class Road {
    public int minutes() {
      return 30;
    }
  }

  public static class Ferry extends Road {
    @Override
    public int minutes() {
      return 90;
    }
  }

  public int plan(boolean isDry) {
    Road way;
    int waiting;
    if (isDry) {
      way = new Road();
      waiting = way.minutes() / 10;
    } else {
      way = new Ferry();
      waiting = way.minutes() / 3;
    }
    return waiting + way.minutes();
  }
}
