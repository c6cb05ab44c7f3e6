// Row: synchronized
// Modifiers: synchronized
// First: Log.held(this);
// Refused: shared, by instance-monitor
// Shows: held false

public class Hazard extends Trial {
  void provoke() {
    showAll(1);
    show(3, null, 1);
    System.out.println("held " + (Thread.holdsLock(sites) || Thread.holdsLock(shared)));
  }
}
