import java.util.*;
import other.Secrets;

/** Guards link where the site may not name the receiver's class or method. */
public class Access {
  private static final class Nested implements Comparable<Object> {
    public int compareTo(Object other) {
      return 5;
    }
  }

  static int compare(Comparable<Object> left) {
    return left.compareTo(null); // guard lazy learned bound plain
  }

  static int size(Collection<?> items) {
    return items.size(); // guard learned plain
  }

  public static void main(String[] args) {
    List<Comparable<Object>> all = List.of(new Nested(), Secrets.hidden(), Secrets.nested());
    Case.heat(i -> compare(all.get(i % 3)));
    List<Collection<?>> jdk = List.of(List.of(1), Arrays.asList(1, 2), Map.of(1, 2).values());
    Case.heat(i -> size(jdk.get(i % 3)));
    Secrets[] heirs = {new Secrets(), new Heir(), new Heir() {}};
    Case.heat(i -> Secrets.reveal(heirs[i % 3]));
  }

  public static class Heir extends Secrets {
    @Override
    protected int secret() {
      return 8;
    }
  }
}
