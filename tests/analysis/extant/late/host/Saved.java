package host;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;

/** Deserialization sets fields and calls a record's constructor, whatever their access. */
public class Saved implements Serializable {
  private static final long serialVersionUID = 1;

  private final Part stored = new Part();
  private transient Part rebuilt = new Part();
  private final Entry entry = new Entry(new Part());

  private record Entry(Part part) implements Serializable {
    private Entry {
      part.size(); // late: a record's constructor
    }
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    rebuilt = new Part();
  }

  public int size() {
    int sum = stored.size(); // late: a field that is read in
    return sum + rebuilt.size(); // safe
  }
}
