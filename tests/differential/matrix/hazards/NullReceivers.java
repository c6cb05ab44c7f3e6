// Row: Null receivers
// Shows: NullPointerException

public class Hazard extends Trial {
  void provoke() {
    show(3, null, 1);
    shared = null;
    showAll(1);
  }
}
