package p248.app;

import harness.Subject;
import lib.Log;
import p248.api.Op;
import p248.other.A;

public class Entry implements Subject {
  public Object make(int kind) {
    if (kind % 3 == 0) return new A();
    if (kind % 3 == 1) return new B();
    if (kind % 3 == 2) return new C();
    return null;
  }

  public String again() {
    if (Log.training == 0) return "Entry";
    return "";
  }

  public int run(Object first, Object second, int x) {
    Op a = (Op) first;
    Op b = (Op) second;
    int r = 0;
    {
      int v1 = 0;
      do {
        r = r * 3 + (a instanceof Base ? ((Base) a).q(x) : 0);
      } while (++v1 < 3 && x > 0);
    }
    return r + Host0.host(b, a, x);
  }
}
