/** The shape of the paper's Figure 1: one receiver from a factory, and one from the callers. */
public class Factory {
  public interface Pen {
    int ink(int length);
  }

  public static class Pencil implements Pen {
    public int ink(int length) {
      return length;
    }
  }

  public static class Soft extends Pencil {}

  public static class Hard extends Pencil {}

  public static class Brush implements Pen {
    static Runnable meanwhile = () -> {};

    public int ink(int length) {
      meanwhile.run();
      return 3 * length;
    }
  }

  static Pen spare(int length) {
    return length % 3 == 0 ? new Pencil() : length % 3 == 1 ? new Soft() : new Hard();
  }

  public static int stroke(Pen given, int length) {
    int outline = spare(length).ink(length); // direct
    return outline + given.ink(length); // clone caller bound
  }

  public int hatch(Pen pen) {
    int ink = 0;
    for (int length = 0; length < 9; length++) {
      ink += stroke(pen, length);
    }
    return ink;
  }

  public static void main(String[] args) {
    Pen[] pens = {new Soft(), new Hard(), new Brush()};
    Factory factory = new Factory();
    Case.heat(i -> factory.hatch(pens[i % 3]));
    if (!Case.isTraining()) {
      Brush.meanwhile = () -> System.out.println(factory.hatch(Case.load("LateQuill")));
      System.out.println(factory.hatch(pens[2]));
      System.out.println(factory.hatch(Case.load("LateQuill")));
      System.out.println(stroke(Case.load("LateQuill"), 2));
    }
  }
}

class LateQuill extends Factory.Soft {
  public int ink(int length) {
    return -1000;
  }
}
