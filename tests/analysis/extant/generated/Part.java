package generated;

public class Part {
  private static int tosses;

  public static class Large extends Part {
    @Override
    public Part other(Part given) {
      return this;
    }

    @Override
    public void take(Part[] array, Box box, Rule rule) {
      array[0] = this;
    }
  }

  public static boolean toss() {
    return Integer.bitCount(tosses++) % 2 == 0;
  }

  public static Object identity(Object value) {
    return value;
  }

  public int size() {
    return 1;
  }

  public Part same() {
    return this;
  }

  public Part other(Part given) {
    return given;
  }

  public void take(Part[] array, Box box, Rule rule) {
    box.content = rule.apply(array[0]);
  }
}

final class Box {
  Part content = new Part();
  private Part[] row = {new Part()};

  Part[] row() {
    return row;
  }

  void keep(Part[] array) {
    row = array;
  }
}

interface Rule {
  Part apply(Part part);
}
