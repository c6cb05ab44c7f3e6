package other;

public class Far extends home.Base.Widened {
  public void act() {}
}
