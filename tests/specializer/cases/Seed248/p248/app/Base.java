package p248.app;

import p248.api.Op;

public abstract class Base implements Op {
  public int k;

  int q(int x) {
    int r = 0;
    return r + 0;
  }
}
