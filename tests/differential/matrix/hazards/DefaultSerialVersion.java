// Row: Serialization
// Header: public class HOST implements java.io.Serializable
// Refused: shared, by serial-version
// Shows: rO0AB

/** Equal streams hold equal version numbers, so each side can read what the other wrote. */
public class Hazard extends Trial {
  void provoke() throws Exception {
    showAll(1);
    Mirror.serialize(sites, shared);
  }
}
