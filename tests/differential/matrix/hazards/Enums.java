// Row: Sealed types, records, enums
// Header: public enum HOST
// Members: ONLY;
// Refused: shared, by enum
// Shows: [ONLY]

public class Hazard extends Trial {
  void provoke() {
    showAll(1);
    Mirror.describe(Sites.class, Shared.class);
  }
}
