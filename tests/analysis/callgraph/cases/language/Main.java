import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;

public class Main {
  interface Named {
    default String name() {
      return "named";
    }
  }

  // name: all = Named
  interface Titled extends Named {
    default String name() {
      return Named.super.name();
    }
  }

  static class Plain implements Named {}

  static class Noble implements Titled, Named {}

  // name: all = Titled
  static class Own extends Noble {
    public String name() {
      return super.name();
    }
  }

  static void defaults() {
    for (Named each : List.of(new Plain(), new Noble(), new Own())) {
      // name: all = Named Titled Own
      each.name();
    }
  }

  interface Action {
    void act();
  }

  interface Shape {
    int area();
  }

  static class Circle implements Shape {
    public int area() {
      return 3;
    }
  }

  static class Square implements Shape {
    public int area() {
      return 4;
    }
  }

  interface Measure {
    int of(Shape shape);
  }

  interface Maker {
    Shape make();
  }

  interface Marker {}

  static void helper() {}

  static void lambdas() {
    Shape captured = new Circle();
    // area: vta points-to = Circle
    Action body = () -> captured.area();
    // act: vta points-to = Main.lambda$lambdas
    body.act();
    Action reference = (Action & Marker) Main::helper;
    // act: vta points-to = Main.helper
    ((Action) (Marker) reference).act();
    Measure unbound = Shape::area;
    // of: cha = Circle Square
    // of: vta points-to = Square
    unbound.of(new Square());
    Maker constructor = Square::new;
    // area: vta points-to = Square
    constructor.make().area();
    Supplier<Object> boxing = captured::area;
    boxing.get().hashCode();
    IntFunction<Shape[]> arrays = Shape[]::new;
    Shape[] made = arrays.apply(1);
    made[0] = captured;
    Function<Shape, Shape> same = Function.identity();
    // area: all = + Circle
    same.andThen(each -> each).apply(made[0]).area();
  }

  static class Printed {
    public String toString() {
      return "printed";
    }
  }

  static class Part {
    public String toString() {
      return "part";
    }

    public int hashCode() {
      return 1;
    }

    public boolean equals(Object other) {
      return true;
    }
  }

  record Pair(Part part, int number, long[] more) {}

  static void generated(int number) {
    System.out.println("is " + new Printed() + number);
    Pair pair = new Pair(new Part(), 1, null);
    System.out.println(
        pair.toString() + pair.hashCode() + pair.equals(new Pair(new Part(), 1, null)));
  }

  sealed interface Token permits Word, Space {
    int size();
  }

  record Word(int size) implements Token {}

  record Space(int size) implements Token {}

  static class Outer {
    private void secret() {}
  }

  static class Heir extends Outer {
    void secret() {}
  }

  enum Sign {
    PLUS {
      int apply() {
        return 1;
      }
    },
    MINUS {
      int apply() {
        return -1;
      }
    };

    abstract int apply();
  }

  static void members() {
    Token token = new Word(1);
    // size: cha = Word Space
    // size: rta orta dta vta points-to = Word
    token.size();
    Outer outer = new Heir();
    // secret: all = Outer
    outer.secret();
    // apply: all = 1 2
    Sign.valueOf("MINUS").apply();
  }

  static class Failure extends RuntimeException {
    void explain() {}
  }

  static class Worse extends Failure {
    void explain() {}
  }

  static class Unheard extends Failure {
    void explain() {}
  }

  static void exceptions() {
    try {
      List.of(1)
          .forEach(
              each -> {
                throw new Worse();
              });
    } catch (Failure caught) {
      // explain: cha = Failure Worse Unheard
      // explain: vta points-to = Worse
      caught.explain();
    }
    try {
      System.out.println(1 / Integer.parseInt("0"));
    } catch (ArithmeticException thrownByJvm) {
      thrownByJvm.getMessage();
    }
  }

  static class Base {
    static {
      helper();
    }
  }

  static class Derived extends Base {
    static int value = Integer.parseInt("1");
  }

  interface WithDefault {
    Object MADE = new Object();

    default void unused() {}
  }

  static class Heirloom implements WithDefault {}

  static class Holder {
    static final Shape SHAPE = new Square();
  }

  static void initializers() {
    System.out.println(Derived.value + " " + new Heirloom().getClass());
    // area: vta points-to = Square
    Holder.SHAPE.area();
  }

  public static void main(String[] args) {
    defaults();
    lambdas();
    generated(args.length);
    members();
    exceptions();
    initializers();
  }
}
