// Row: synchronized
// Modifiers: static synchronized
// First: Log.held(HOST.class);
// Shows: held false

public class Hazard extends Trial {
  void provoke() {
    showAll(1);
    show(3, null, 1);
    System.out.println("held " + (Thread.holdsLock(Sites.class) || Thread.holdsLock(Shared.class)));
  }
}
