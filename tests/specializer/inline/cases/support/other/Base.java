package other;

public class Base {
  public int open = 1;
  protected int guarded = 2;
  protected static int shared = 3;
  int local = 4;

  public final int open() {
    return open;
  }

  public final int guarded() {
    return guarded;
  }

  public final int shared() {
    return shared;
  }

  public final int local() {
    return local;
  }

  public final boolean isHidden(Object object) {
    return object instanceof Hidden;
  }

  public int inherited() {
    return 5;
  }

  static final class Hidden {}
}
