/** Default methods, super calls and bridges, at sites in classes and in an interface. */
public class Selection {
  interface Source<T> {
    T get();

    default String name() {
      return "source";
    }

    default int thrice() {
      return ("" + get() + get() + get()).length(); // region literal bound
    }
  }

  interface Named extends Source<String> {
    default String name() {
      return "named " + Source.super.name();
    }
  }

  static class Plain {
    public String get() {
      return "inherited";
    }
  }

  static class Bridged extends Plain implements Named {}

  static class Both implements Source<String>, Named {
    public String get() {
      return "both";
    }
  }

  static class Sub extends Both {
    public String get() {
      return super.get() + "+";
    }

    public String name() {
      return super.name() + "+";
    }
  }

  static String describe(Source<?>[] sources, int i) {
    return sources[i].name() + sources[i].get(); // guard lazy bound
  }

  public static void main(String[] args) {
    Source<?>[] all = {new Bridged(), new Both(), new Sub(), () -> 4};
    Case.heat(i -> describe(all, i % 3).hashCode() + all[i % 3].thrice());
    for (int i = 0; i < all.length && !Case.isTraining(); i++) {
      System.out.println(describe(all, i) + all[i].thrice());
    }
  }
}
