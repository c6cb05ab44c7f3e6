package p248.app;

import lib.Log;
import p248.api.Cell;
import p248.api.Op;

public class Host0 {
  Op op;
  Cell cell = new Cell(2);

  public Host0(Op op) {
    this.op = op;
  }

  public static int host(Op a, Op b, int x) {
    Log.keepFrame();
    int r = 0;
    return r + 1;
  }
}
