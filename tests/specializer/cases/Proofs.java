import java.lang.reflect.Field;

/** A call loses its test only if no class at all could make it run another method. */
public class Proofs {
  sealed interface Unit {
    default int size() {
      return 8;
    }

    default int cost() {
      return 1;
    }
  }

  record Bit() implements Unit {}

  record Word() implements Unit {}

  record Page() implements Unit {}

  /** Training never meets this one. */
  record Disk() implements Unit {
    public int cost() {
      return 1000;
    }
  }

  static class Base implements Shape {
    public int area() {
      return 2;
    }
  }

  static class Left extends Base {}

  static class Right extends Base {}

  static class Rare extends Base {
    public int area() {
      return 1000;
    }
  }

  private final Shape own;

  Proofs(int i) {
    own = i % 3 == 0 ? new Base() : i % 3 == 1 ? new Left() : new Right();
  }

  static int sealed(Unit[] units, int i) {
    int size = units[i % units.length].size(); // direct
    return size + units[i % units.length].cost(); // guard
  }

  static int made(int i) {
    Shape shape = i < 0 ? null : i % 3 == 0 ? new Base() : i % 3 == 1 ? new Left() : new Right();
    return shape.area(); // direct
  }

  static Shape make(int i) {
    return i < 0 ? new Rare() : i % 3 == 0 ? new Base() : i % 3 == 1 ? new Left() : new Right();
  }

  static int withUnseenClass(int i) {
    return make(i).area(); // guard
  }

  int fromField() {
    return own.area(); // guard
  }

  public static void main(String[] args) throws Exception {
    Unit[] units = {new Bit(), new Word(), new Page()};
    Case.heat(i -> sealed(units, i) + made(i) + withUnseenClass(i) + new Proofs(i).fromField());
    if (!Case.isTraining()) {
      Case.show(() -> sealed(new Unit[] {new Disk()}, 0));
      Case.show(() -> sealed(new Unit[] {null}, 0));
      Case.show(() -> made(-1));
      Case.show(() -> withUnseenClass(-1));
      Proofs host = new Proofs(0);
      Field field = Proofs.class.getDeclaredField("own");
      field.setAccessible(true);
      field.set(host, new Rare());
      Case.show(host::fromField);
    }
  }
}
