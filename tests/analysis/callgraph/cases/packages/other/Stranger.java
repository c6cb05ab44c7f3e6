package other;

public class Stranger extends home.Base {
  public void act() {}
}
