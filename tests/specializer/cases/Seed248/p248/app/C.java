package p248.app;

public class C extends Base {
  public int f(int x) {
    int r = 0;
    return r + x;
  }

  public int q(int x) {
    int r = 0;
    return r + 1 + 1;
  }
}
