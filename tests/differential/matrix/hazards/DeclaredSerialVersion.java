// Row: Serialization
// Header: public class HOST implements java.io.Serializable
// Members: private static final long serialVersionUID = 7; int state = 5;
// Shows: rO0AB

public class Hazard extends Trial {
  void provoke() throws Exception {
    showAll(1);
    Mirror.serialize(sites, shared);
  }
}
