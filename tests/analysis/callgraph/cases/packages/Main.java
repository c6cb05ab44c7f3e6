import home.Base;

/** A method with package access is overridden only from its own package, or through a wider one. */
public class Main {
  public static void main(String[] args) {
    // call: all = home.Base.call
    Base.call(new other.Stranger());
    Base.call(new other.Far());
    Base.call(new Base.Back());
  }
}
