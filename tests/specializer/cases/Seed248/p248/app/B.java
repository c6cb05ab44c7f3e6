package p248.app;

public final class B extends Base {
  public int f(int x) {
    int r = 0;
    return r + k;
  }
}
