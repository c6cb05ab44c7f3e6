package host;

import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;

/**
 * A late class arrives at each call that is marked "late", by the way that the mark names. Each one
 * marked "safe" is a near twin, which it cannot reach.
 */
public class Host {
  public static Part publicStatic = new Part();
  public Part publicField = new Part();
  protected Part protectedField = new Part();
  Part packageField = new Part();
  public static final Part CONSTANT = new Part();

  private Part privateField = new Part();
  private Part settable = new Part();
  private Part setByColdMethod = new Part();
  private Part setByNestmate = new Part();
  private Part setByColdNestmate = new Part();
  private final Part injected;
  private final Part[] kept = {new Part()};
  private final Part[] returned = {new Part()};
  private final Part[] readByColdMethod = {new Part()};
  public final Part[] published = {new Part()};

  public Host(Part part) {
    injected = part;
  }

  public int readFields() {
    int sum = publicStatic.size(); // late: a public static field
    sum += publicField.size(); // late: a public field
    sum += protectedField.size(); // late: a protected field
    sum += packageField.size(); // late: a field with package access
    sum += settable.size(); // late: a setter
    sum += setByColdMethod.size(); // late: a field that a method outside the world sets
    sum += setByNestmate.size(); // late: a field that a nestmate sets
    sum += setByColdNestmate.size(); // late: a field that a nestmate outside the world sets
    sum += injected.size(); // late: a constructor
    sum += returned[0].size(); // late: an array that was returned
    sum += readByColdMethod[0].size(); // late: an array that a method outside the world reads
    sum += published[0].size(); // late: an array in a public final field
    sum += CONSTANT.size(); // safe
    sum += privateField.size(); // safe
    return sum + kept[0].size(); // safe
  }

  public void set(Part part) {
    settable = part;
  }

  public Part[] parts() {
    return returned;
  }

  public void cold(Part part) {
    setByColdMethod = part;
    readByColdMethod[0] = part;
    alsoCalledByColdMethod(part);
  }

  public class Nestmate {
    public void set(Part part) {
      setByNestmate = part;
      privateField = new Part();
      calledByNestmate(part);
    }
  }

  public class ColdNestmate {
    public void set(Part part) {
      setByColdNestmate = part;
    }
  }

  public int callEachWithOurs() {
    Part ours = new Part();
    int sum = open(ours) + inherited(ours) + neighbourly(ours) + hidden(ours);
    return sum + alsoCalledByColdMethod(ours) + calledByNestmate(ours) + referredTo(ours);
  }

  public static int open(Part part) {
    return part.size(); // late: a public method
  }

  protected static int inherited(Part part) {
    return part.size(); // late: a protected method
  }

  static int neighbourly(Part part) {
    return part.size(); // late: a method with package access
  }

  private static int hidden(Part part) {
    return part.size(); // safe
  }

  private static int alsoCalledByColdMethod(Part part) {
    return part.size(); // late: a private method that a method outside the world calls
  }

  private static int calledByNestmate(Part part) {
    return part.size(); // late: a private method that a nestmate calls
  }

  private static int referredTo(Part part) {
    return part.size(); // late: a method reference
  }

  public static ToIntFunction<Part> reference() {
    return Host::referredTo;
  }

  public static ToIntFunction<Part> lambda(Part given) {
    Part ours = new Part();
    return part -> {
      int sum = part.size(); // late: a lambda's parameter
      sum += given.size(); // late: a captured variable
      return sum + ours.size(); // safe
    };
  }

  public static ToIntFunction<Part> serializableLambda() {
    Part captured = new Part();
    return (ToIntFunction<Part> & Serializable) part -> captured.size(); // late: a lambda read in
  }

  public static int localLambda() {
    ToIntFunction<Part> size = part -> 1 + hidden(part);
    return size.applyAsInt(new Part()); // safe
  }

  public static int results(Supplier<Part> supplier, Part maker, List<Part> list, String name)
      throws ReflectiveOperationException {
    Part supplied = supplier.get();
    int sum = supplied.size(); // late: the result of an interface call
    Part overridden = maker.spare(); // late: a receiver that overrides
    sum += overridden.size(); // late: the result of an override
    Part listed = list.get(0);
    sum += listed.size(); // late: a collection of the JDK
    Part loaded = (Part) Class.forName(name).getConstructor().newInstance();
    sum += loaded.size(); // late: reflection
    Part own = new Part().spare(); // safe
    return sum + own.size(); // safe
  }

  public static class Box {
    public Part content = new Part();
  }

  public interface Packer {
    void pack(Box box, Part[][] rows);
  }

  public static int exits(Part filler, Part[] source, Packer packer) {
    Part[] filled = {new Part()};
    filler.fill(filled); // late: a receiver that is given an array
    int sum = filled[0].size(); // late: an array that an override fills
    Part[] copied = {new Part()};
    System.arraycopy(source, 0, copied, 0, 1);
    sum += copied[0].size(); // late: an array that the JDK fills
    Part[] aliased = {new Part()};
    put(aliased, filler);
    sum += aliased[0].size(); // late: an array that a method of the world fills
    Part[] row = {new Part()};
    Box given = new Box();
    packer.pack(given, new Part[][] {row});
    sum += row[0].size(); // late: an array inside another
    sum += given.content.size(); // late: a field of an object that was passed out
    Part[] local = {new Part()};
    put(local, new Part[] {new Part()});
    return sum + local[0].size(); // safe
  }

  public static void put(Object[] array, Object element) {
    array[0] = element;
  }

  private static void put(Part[] array, Part[] others) {
    array[0] = others[0];
  }

  public static class Failure extends RuntimeException {
    private static final long serialVersionUID = 1;

    public int code() {
      return 1;
    }
  }

  public static int caught(Runnable task) {
    try {
      task.run();
      throw new Failure();
    } catch (Failure failure) {
      return failure.code(); // late: an exception
    }
  }

  public sealed interface Kind permits Plain, Extensible {
    int weight();
  }

  public record Plain(int weight) implements Kind {}

  public static non-sealed class Extensible implements Kind {
    @Override
    public int weight() {
      return 2;
    }
  }

  public static int weigh(Kind kind) {
    return kind.weight(); // late: a subclass that is not sealed
  }

  public int template() {
    return step(); // late: this
  }

  protected int step() {
    return 1;
  }
}
