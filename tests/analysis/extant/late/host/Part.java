package host;

import java.io.Serializable;

public class Part implements Serializable, Comparable<Part> {
  private static final long serialVersionUID = 1;

  public int size() {
    return 1;
  }

  public Part spare() {
    return new Part();
  }

  public void fill(Part[] parts) {}

  @Override
  public int compareTo(Part other) {
    return other.size(); // late: a callback from the JDK
  }
}
