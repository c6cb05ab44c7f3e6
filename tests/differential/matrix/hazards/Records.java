// Row: Sealed types, records, enums
// Header: public record HOST(int size)
// Members: public HOST() { this(4); }
// Shows: [int size]

public class Hazard extends Trial {
  void provoke() {
    showAll(1);
    System.out.println(sites + " " + shared.equals(new Shared(4)));
    Mirror.describe(Sites.class, Shared.class);
  }
}
