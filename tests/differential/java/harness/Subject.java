package harness;

/** What the class `app.Entry` of each generated program implements. */
public interface Subject {
  /** A receiver. Training gets fewer classes than production. */
  Object make(int kind);

  int run(Object first, Object second, int x);

  /** The simple names of the classes that a second loader defines again, if there is one. */
  String again();
}
