import static lib.Check.opaque;
import static lib.Check.show;

import lib.Part;
import optional.Plugin;
import other.Base;

/** Code moves only where it links, and where verifying it loads nothing that may be absent. */
public class Access extends Base {
  static final class Nestmate {
    private int secret = 6;

    private int secret() {
      return secret;
    }

    int viaPrivateCall() {
      return secret() + 1;
    }
  }

  @Override
  public int inherited() {
    return 50;
  }

  private int viaSuper() {
    return super.inherited(); // inlined inherited
  }

  static final class Sub extends Access {
    int viaSuper() {
      return super.inherited(); // inlined inherited
    }
  }

  public static void main(String[] args) {
    Base base = opaque(new Base());
    show(() -> base.open()); // inlined open
    show(() -> base.guarded()); // kept guarded: guarded is not accessible
    show(() -> base.shared()); // inlined shared
    show(() -> base.local()); // kept local: local is not accessible
    show(() -> base.isHidden(base)); // kept isHidden: Hidden is not accessible
    show(() -> opaque(new Nestmate()).viaPrivateCall()); // inlined viaPrivateCall
    show(() -> opaque(new Neighbour()).secret()); // kept secret: secret is not accessible
    show(() -> opaque(new Neighbour()).friendly()); // inlined friendly
    show(() -> opaque(new Access()).viaSuper()); // inlined viaSuper
    show(() -> opaque(new Sub()).viaSuper()); // kept viaSuper: super or private call
    show(() -> opaque(1)); // kept opaque: another jar
    show(() -> Math.abs(-1)); // kept abs: JDK
    show(() -> Adapter.widen(null)); // kept widen: which may be absent
    show(() -> Adapter.probe()); // kept probe: would initialize
    show(() -> new Adapter() == null); // allocated
  }
}

final class Neighbour {
  private int secret = 7;
  int friendly = 8;

  int secret() {
    return secret;
  }

  int friendly() {
    return friendly;
  }
}

final class Adapter {
  static Part widen(Plugin plugin) {
    return plugin;
  }

  static boolean probe() {
    return true;
  }
}
