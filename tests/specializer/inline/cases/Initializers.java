import static lib.Check.opaque;
import static lib.Check.say;
import static lib.Check.show;

/** Classes are initialized at the same points, in the same order, and fail in the same way. */
public class Initializers {
  static class Parent {
    static int parent = say("Parent");
  }

  static class Table extends Parent {
    static long table = say("Table");

    static int twice(int n) {
      return 2 * n;
    }
  }

  static class Silent {
    static int thrice(int n) {
      return 3 * n;
    }
  }

  static class Fieldless {
    static {
      say("Fieldless");
    }

    static int one() {
      return 1;
    }
  }

  static class Failing {
    static int broken = 1 / opaque(0);

    static int one() {
      return 1;
    }
  }

  static class Declaring {
    static int declaring = say("Declaring");

    static int one() {
      return 1;
    }
  }

  static class Inheriting extends Declaring {
    static int inheriting = say("Inheriting");
  }

  static class Loud {
    static int loud = say("Loud");
  }

  static int readsLoud() {
    return Loud.loud;
  }

  static class Made {
    static int made = say("Made");
    int value;

    Made(int value) {
      this.value = value;
    }
  }

  interface Greeting {
    int GREETING = say("Greeting");

    default void greet() {}
  }

  static class Greeter implements Greeting {
    int value = 3;
  }

  static Unfinished leaked;

  static class Unfinished {
    static int broken;

    static {
      leaked = new Unfinished();
      broken = 1 / opaque(0);
    }

    static int one() {
      return 1;
    }

    int viaInstance() {
      return one(); // inlined one
    }
  }

  public static void main(String[] args) {
    show(() -> Table.twice(say("argument")) + say("after")); // inlined twice
    show(() -> Silent.thrice(2)); // inlined thrice
    show(() -> Fieldless.one()); // kept one: would initialize
    show(() -> Failing.one()); // inlined one
    show(() -> Failing.one()); // inlined one
    show(() -> Inheriting.one()); // inlined one
    show(() -> readsLoud()); // kept readsLoud: unknown code
    show(() -> new Made(say("argument")).value); // replaced
    show(() -> new Greeter().value); // allocated
    show(() -> Unfinished.broken);
    show(() -> leaked.viaInstance());
  }
}
