// Row: Serialization
// First: Hazard.made = (Runnable & java.io.Serializable) () -> {};
// Refused: clone shared, by lambda
// Shows: same true

/** Each site makes a lambda, which is one object, and is read back through its class. */
public class Hazard extends Trial {
  static Runnable made;

  void provoke() throws Exception {
    show(0, new A(), 1);
    Runnable first = made;
    showAll(1);
    System.out.println("same " + (made == first));
    Mirror.serialize(made);
  }
}
