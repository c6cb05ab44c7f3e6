package home;

public class Base {
  public static class Widened extends Base {
    public void act() {}
  }

  public static class Back extends other.Stranger {
    public void act() {}
  }

  void act() {}

  public static void call(Base base) {
    // act: vta points-to = home.Base.act Back.act other.Far.act
    base.act();
  }
}
