/** The classes whose names start with `Missing` are deleted before the analysis. */
public class Main {
  interface Shape {
    int area();
  }

  static class Circle implements Shape {
    public int area() {
      return 3;
    }
  }

  static class Heir extends MissingBase {
    void own() {}

    public void overriding(Shape shape) {
      // area: vta points-to = !
      shape.area();
    }
  }

  static class Listener implements MissingListener {
    public void hear() {}
  }

  public static void main(String[] args) {
    Heir heir = new Heir();
    // own: all = Heir
    heir.own();
    // inherited: all = !
    heir.inherited();
    Runnable hidden = args.length == 0 ? heir : () -> {};
    // run: all = + !
    hidden.run();
    MissingListener listener = new Listener();
    // hear: all = + Listener !
    listener.hear();
    // area: vta = !
    MissingBase.create().area();
    // area: vta = !
    MissingBase.shape.area();
    // area: all = Circle
    MissingBase.later(() -> new Circle().area());
    Shape circle = new Circle();
    // area: all = Circle
    circle.area();
  }
}

interface MissingListener {
  void hear();
}

class MissingBase implements Runnable {
  static Main.Shape shape = create();

  static Main.Shape create() {
    return () -> 0;
  }

  static void later(Runnable task) {
    task.run();
  }

  void inherited() {
    overriding(shape);
  }

  public void overriding(Main.Shape shape) {}

  public void run() {}
}
