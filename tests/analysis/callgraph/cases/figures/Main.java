import java.util.Random;

/** The shapes of the paper's Figures 2 to 4, and what each further algorithm adds. */
public class Main {
  // toString: all =
  static class Tool {
    String use() {
      return this.toString();
    }
  }

  static class Saw extends Tool {
    String use() {
      return "saw";
    }
  }

  static class Drill extends Tool {
    String use() {
      return "drill";
    }
  }

  static void hierarchy() {
    Tool tool = new Tool();
    Saw saw = new Saw();
    // use: cha = Tool Saw Drill
    // use: rta orta dta = Tool Saw
    // use: vta points-to = Tool
    tool.use();
    // use: all = Saw
    saw.use();
  }

  static class Top {
    void act() {}
  }

  static class Middle extends Top {
    void act() {}
  }

  static class Bottom extends Middle {
    void act() {}
  }

  static Top top1, top2, top3;
  static Middle middle1, middle2, middle3;
  static Bottom bottom;

  static void assignments(boolean never) {
    top1 = new Top();
    top2 = new Top();
    middle1 = new Middle();
    middle2 = new Middle();
    bottom = new Bottom();
    top1 = top2;
    top3 = top1;
    if (never) {
      top3 = middle3;
      middle3 = (Middle) top3;
      // act: cha dta = Middle Bottom
      // act: vta points-to =
      middle3.act();
    }
    middle1 = middle2;
    middle1 = bottom;
    // act: cha rta orta dta = Top Middle Bottom
    // act: vta orta+vta vta+vta points-to = Top
    top1.act();
    // act: dta = Top Middle Bottom
    // act: vta points-to = Top
    top3.act();
    // act: all = Middle Bottom
    middle1.act();
    // act: dta = Middle Bottom
    // act: vta points-to = Middle
    middle2.act();
    // act: all = Bottom
    bottom.act();
  }

  interface Pet {
    void feed();
  }

  static class Cat implements Pet {
    public void feed() {}
  }

  static class Dog implements Pet {
    public void feed() {}
  }

  static class Basket {
    Pet pet;
  }

  static void heap(boolean either) {
    Basket left = new Basket(), right = new Basket();
    left.pet = new Cat();
    right.pet = new Dog();
    // feed: dta vta vta+vta = Cat Dog
    // feed: points-to = Cat
    left.pet.feed();

    Pet[] cats = {new Cat()}, dogs = {new Dog()};
    // feed: dta = Cat Dog
    // feed: vta points-to = Cat
    cats[0].feed();
    // feed: vta points-to = Dog
    dogs[0].feed();

    Pet[] shared = {new Cat()};
    Object one = shared, other = either ? one : "";
    ((Pet[]) other)[0] = new Dog();
    // feed: all = Cat Dog
    shared[0].feed();

    Pet[][] rows = new Pet[1][1];
    Pet[] row = rows[0];
    row[0] = new Dog();
    // feed: vta points-to = Dog
    rows[0][0].feed();
  }

  interface Part {
    void fit();
  }

  static class Bolt implements Part {
    public void fit() {}
  }

  static class Nut implements Part {
    public void fit() {}
  }

  static class Factory {
    Part make() {
      return new Bolt();
    }
  }

  static class Unbuilt extends Factory {
    Part make() {
      return new Nut();
    }
  }

  static void optimism() {
    Factory factory = new Factory();
    // fit: cha rta dta vta = Bolt Nut
    // fit: orta orta+vta vta+vta points-to = Bolt
    factory.make().fit();
  }

  interface Coin {
    void toss();
  }

  static class Gold implements Coin {
    public void toss() {}
  }

  static class Tin implements Coin {
    public void toss() {}
  }

  static Coin purse;
  static Object anything;
  static Gold best;

  static void cycleThroughCasts() {
    purse = new Tin();
    anything = new Gold();
    best = (Gold) anything;
    purse = best;
    if (purse instanceof Gold gold) {
      anything = gold;
    }
    // toss: all = Gold Tin
    purse.toss();
    // toss: rta dta = Gold Tin
    // toss: vta points-to = Gold
    ((Coin) anything).toss();
  }

  interface Signal {
    void send();
  }

  static void ring() {}

  static void flash() {}

  static Signal neverMade() {
    return Main::flash;
  }

  static void lambdas() {
    Signal signal = Main::ring;
    // send: all = Main.ring
    signal.send();
  }

  public static void main(String[] args) {
    hierarchy();
    assignments(args.length > 0);
    heap(new Random(1).nextInt(1) == 0);
    optimism();
    cycleThroughCasts();
    lambdas();
  }
}
