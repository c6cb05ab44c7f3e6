import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.lang.reflect.Field;
import java.util.function.Function;
import java.util.function.Supplier;

/** A comment after a test names the classes that skip it, or a part of the reason why none does. */
public class TypeTests {
  public interface Node {
    int weight();
  }

  public interface Named {}

  interface Hidden {}

  public interface OptionalFace {}

  public abstract static class Branch implements Node, Named, Hidden {
    public int weight() {
      return 2;
    }
  }

  public static class Left extends Branch {}

  public static class Right extends Branch {}

  public static class Leaf implements Node, Named, Hidden {
    public int weight() {
      return 1;
    }
  }

  public static class Plain {}

  public static class Noisy {
    static {
      System.out.println("Noisy is initialized");
    }
  }

  public static class OptionalThing implements OptionalFace, Named {}

  public static class OptionalOther implements OptionalFace, Named {}

  /** Its superclass fails the test. */
  public static class LateNode extends Plain implements Node {
    public int weight() {
      return 7;
    }
  }

  public static class LateBranch extends Branch {}

  public static class Odd {
    private final String text;

    public Odd(long n, boolean flag) {
      text = n + " " + flag;
    }

    public String toString() {
      return text;
    }
  }

  public static class Host implements Function<Object, Supplier<?>[]> {
    static final Host DEFAULT = new Host();

    int test(Object x) {
      return x instanceof Node ? 1 : 0; // Branch Leaf Noisy OptionalThing Plain String
    }

    int cast(Object x) {
      return ((Node) x).weight(); // Branch Leaf
    }

    /** There are values on the stack below the test, one of them not yet constructed. */
    static Odd named(long n, Object x) {
      return new Odd(n, x instanceof Named); // Branch Leaf OptionalOther OptionalThing
    }

    static boolean hidden(Object x) {
      return x instanceof Hidden; // Branch Leaf String
    }

    static boolean optional(Object x) {
      return x instanceof OptionalFace; // Plain String
    }

    static Object optionalCast(Object x) {
      return (OptionalFace) x; // OptionalOther OptionalThing
    }

    public Supplier<?>[] apply(Object x) {
      return new Supplier<?>[] {() -> test(x), () -> cast(x), () -> named(1, x), () -> hidden(x)};
    }
  }

  static class Saved implements Serializable {
    static boolean test(Object x) {
      return x instanceof Node; // String
    }
  }

  static Leaky leaked;

  static class Leaky {
    static {
      new Leaky();
      int fails = 1 / Zero.VALUE;
    }

    Leaky() {
      leaked = this;
    }

    boolean test(Object x) {
      return x instanceof Node; // refused: static fields
    }
  }

  static class Zero {
    static final int VALUE = Case.isTraining() ? 1 : 0;
  }

  static class Told {
    static final Told FIRST = new Told();

    Told() {
      told = this;
    }

    boolean test(Object x) {
      return x instanceof Node; // refused: static fields
    }
  }

  static Told told;

  static class Finalized {
    static final Finalized FIRST = new Finalized();

    @SuppressWarnings("deprecation")
    protected void finalize() {
      System.out.println(test(this));
    }

    boolean test(Object x) {
      return x instanceof Node; // refused: static fields
    }
  }

  /** How many of the host's tests are live. */
  static int liveTests() throws IllegalAccessException {
    int count = 0;
    for (Field field : Host.class.getDeclaredFields()) {
      field.setAccessible(true);
      count += field.getName().contains("state") && field.getInt(null) > 0 ? 1 : 0;
    }
    return count;
  }

  static void train(Object[] nodes) {
    Object[] extras = {Case.load("TypeTests$OptionalThing"), Case.load("TypeTests$OptionalOther")};
    Object[] all = {nodes[0], nodes[1], nodes[2], new Plain(), "text", new Noisy(), extras[0]};
    for (int i = 0; i < 12_000; i++) {
      Host.DEFAULT.test(all[i % 7]);
      Host.DEFAULT.cast(nodes[i % 3]);
      Host.named(i, i % 5 < 3 ? nodes[i % 5] : extras[i % 5 - 3]);
      Host.hidden(i % 4 < 3 ? nodes[i % 4] : "text");
      Host.optional(all[3 + i % 2]);
      Host.optionalCast(extras[i % 2]);
      Saved.test("text");
      leaked.test("text");
      Told.FIRST.test("text");
      Finalized.FIRST.test("text");
    }
  }

  @SuppressWarnings("unchecked")
  static void show(Class<?> host, Object... objects) throws Exception {
    Object instance = host.getConstructor().newInstance();
    for (Object x : objects) {
      for (Supplier<?> step : ((Function<Object, Supplier<?>[]>) instance).apply(x)) {
        Case.show(step::get);
      }
    }
  }

  public static void main(String[] args) throws Exception {
    try {
      Class.forName("TypeTests$Leaky");
    } catch (ExceptionInInitializerError failed) {
      System.out.println(leaked.test("text"));
    }
    Object[] nodes = {new Left(), new Right(), new Leaf()};
    if (Case.isTraining()) {
      train(nodes);
      return;
    }
    show(Host.class, nodes);
    show(Host.class, null, "text", new Plain(), new int[0], (Node) () -> 3);
    show(Host.class, Case.load("TypeTests$LateNode"), (Object) Case.load("TypeTests$LateBranch"));
    Case.show(() -> Host.optional(null));
    Case.show(() -> Host.optionalCast(null));
    try {
      Host.optional("text");
    } catch (NoClassDefFoundError absent) {
      System.out.println(absent);
    }
    // The parent's classes implement another Node, and Hidden is out of the child's reach.
    show(new ChildLoader("TypeTests.(Host|Node)").loadClass("TypeTests$Host"), nodes);
    System.out.println(ObjectStreamClass.lookup(Saved.class).getSerialVersionUID());
    if (args.length > 0) {
      System.out.println(liveTests());
    }
  }
}
