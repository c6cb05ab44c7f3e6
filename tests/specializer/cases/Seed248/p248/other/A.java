package p248.other;

import p248.app.Base;

public class A extends Base {
  public int f(int x) {
    int r = 0;
    return r + 1;
  }
}
