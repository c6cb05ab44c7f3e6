/**
 * The source of mill.jar, which has each rewrite of jextant 0.1.0 and a list of guards in format 1.
 *
 * <p>Made with commit dd192c3: {@code javac -g --release 17}, {@code jextant record --exact} of a
 * run without arguments, and {@code jextant specialize}. The jar has this file's line numbers.
 */
public class Mill {
  interface Grain {
    int grind(int turns);
  }

  interface Organic {}

  static final class Rye implements Grain, Organic {
    public int grind(int turns) {
      return 600 / turns;
    }
  }

  static final class Oat implements Grain {
    public int grind(int turns) {
      return turns + 2;
    }
  }

  static final class Corn implements Grain {
    public int grind(int turns) {
      return turns * 3;
    }
  }

  /** The profile has not seen this class. */
  static final class Spelt implements Grain {
    public int grind(int turns) {
      return -turns;
    }
  }

  static final class Sack {
    private final int weight;

    Sack(int weight) {
      this.weight = weight;
    }

    int weigh() {
      return weight;
    }
  }

  interface Scale {
    int read(Sack sack);
  }

  static final class Gross implements Scale {
    public int read(Sack sack) {
      return sack.weigh();
    }
  }

  static final class Net implements Scale {
    public int read(Sack sack) {
      return sack.weigh() - 1;
    }
  }

  static final class Twice implements Scale {
    public int read(Sack sack) {
      return sack.weigh() * 2;
    }
  }

  static final class Stone {
    static int shared(Grain grain) {
      int flour = grain.grind(1) + grain.grind(2) + grain.grind(3);
      return flour + grain.grind(4) + grain.grind(5) + grain.grind(6);
    }
  }

  static int guard(Grain[] grains, int at) {
    return grains[at].grind(5);
  }

  static int region(Grain[] grains, int at) {
    Grain grain = grains[at];
    int flour = 0;
    for (int turns = 1; turns < 9; turns++) {
      flour += grain.grind(turns);
    }
    return flour;
  }

  static int cloned(Grain grain, int turns) {
    int flour = grain.grind(turns) + grain.grind(2);
    return flour + grain.grind(3) + grain.grind(4);
  }

  static int straightToClones() {
    return Stone.shared(new Rye()) + Stone.shared(new Oat()) + Stone.shared(new Corn());
  }

  static int inlined(Scale scale, int weight) {
    return scale.read(new Sack(weight));
  }

  static int shortcut(Object grain) {
    return grain instanceof Organic ? 1 : 0;
  }

  public static void main(String[] args) {
    Grain[] grains = {new Rye(), new Oat(), new Corn()};
    Scale[] scales = {new Gross(), new Net(), new Twice()};
    int sum = 0;
    for (int i = 0; i < 3000; i++) {
      int at = i % 3;
      sum += guard(grains, at) + region(grains, at) + cloned(grains[at], 1);
      sum += straightToClones() + inlined(scales[at], i) + shortcut(grains[at]);
    }
    if (args.length > 0) {
      Grain[] late = {new Spelt()};
      sum += guard(late, 0) + region(late, 0) + cloned(late[0], 1);
      try {
        cloned(grains[0], 0);
      } catch (ArithmeticException e) {
        e.printStackTrace();
      }
    }
    System.out.println(sum);
  }
}
