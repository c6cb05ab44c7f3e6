package packaged;

/** How this is packed decides who can reach its members. */
public class Packaged {
  public static class Part {
    public int size() {
      return 1;
    }
  }

  static class Factory {
    static Part make() {
      return new Part();
    }
  }

  static class Nestmate {}

  static class Parent {}

  static class Child extends Parent {
    final Part part = new Part();

    int ofFinalField() {
      return part.size();
    }
  }

  static final class Leaf {
    protected static int ofProtectedInFinalClass(Part part) {
      return part.size();
    }
  }

  static Part shared = new Part();

  public int run() {
    Part part = new Part();
    int sum = ofPrivate(part) + ofPackage(part) + ofProtected(part);
    return sum + Leaf.ofProtectedInFinalClass(part) + new Helper().ofOverridable(part);
  }

  private static int ofPrivate(Part part) {
    return part.size();
  }

  static int ofPackage(Part part) {
    return part.size();
  }

  protected static int ofProtected(Part part) {
    return part.size();
  }

  public static int ofPackageField() {
    return shared.size();
  }

  public static int ofResult() {
    return Factory.make().size();
  }
}

class Helper {
  int ofOverridable(Packaged.Part part) {
    return part.size();
  }
}
