import java.lang.ref.WeakReference;
import java.lang.reflect.Field;
import java.util.Arrays;

/**
 * A comment names the kinds of the loads that go from its line, or says that all of them stay.
 * Training heats every method on harmless input.
 */
public class Hazards {
  static int total;

  int x = 1, y = 2;
  final int fixed = Integer.parseInt("3");
  byte small;
  char letter;
  short half;
  double real = Double.NaN;
  Object held;
  byte[] bytes = new byte[1];
  int[][] grid = {{1, 2}, {3}, null};

  static class Point {
    int x = 5;
  }

  static class Lazy {
    static int value = total += 100;
  }

  static class Broken {
    static int value = 1 / (Case.isTraining() ? 1 : 0);
  }

  static class LateShape implements Shape {
    public int area() {
      return total += 1000;
    }
  }

  static class Counting extends ClassLoader {
    static int loads;

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      count();
      throw new ClassNotFoundException(name);
    }

    static void count() {
      loads++;
    }
  }

  static class Early {
    final int size;
    int seen;

    Early(int n) {
      seen = peek() + peek();
      size = n;
      seen += size + peek(); // stored stored
    }

    private int peek() {
      return size;
    }
  }

  static int twice(int n) {
    return 2 * n;
  }

  static int relied(int n) {
    return n + 1;
  }

  static void failing(Point point, int n) {
    if (n < 0) {
      point.x++;
      throw new IllegalStateException();
    }
  }

  int acrossCalls(Point point) {
    int sum = twice(point.x) + total;
    sum += twice(point.x) + total; // repeated repeated
    return relied(sum) + point.x; // repeated
  }

  int aliased(Hazards other) {
    int sum = x + y;
    other.x = sum & 7;
    sum += y; // repeated
    return sum + x; // stays
  }

  int narrowed(int n) {
    small = (byte) n;
    letter = (char) n;
    half = (short) n;
    bytes[0] = (byte) n;
    return small + letter + half + bytes[0]; // stored stored stored repeated stored
  }

  long bits() {
    double sum = real;
    return Double.doubleToRawLongBits(sum + real); // repeated
  }

  static int partial(Point point, boolean early) {
    int sum = 0;
    if (early) {
      sum = point.x;
    }
    return sum + point.x; // partial
  }

  static int row(int[][] a, int i, int n) {
    int sum = 0;
    for (int j = 0; j < n; j++) {
      total++; // hoisted
      sum += a[i][j]; // hoisted
    }
    return sum;
  }

  static double rooted(double[][] to, double[][] from, int n) {
    for (int i = 0; i < to.length; i++) {
      for (int j = 0; j < n; j++) {
        to[i][j] = Math.sqrt(from[i][j]) + j; // hoisted hoisted
      }
    }
    return to[0][0];
  }

  int raised(int i) {
    int j = 0;
    for (; j < grid[i].length; j++) { // hoisted hoisted
      grid[i][j] += j + 1; // repeated repeated
    }
    return j;
  }

  /** A row of objects may be the matrix itself. */
  static boolean spread(Object[][] all, Object[] one) {
    for (int j = 0; j < 2; j++) {
      all[0][j] = one; // stays
    }
    return one[1] == one;
  }

  static int caughtInLoop(Point point, int n) {
    int sum = 0;
    for (int i = 0; i < n; i++) {
      sum += point.x; // hoisted
      try {
        sum += 12 / (i & 1);
      } catch (ArithmeticException e) {
        sum += point.x; // repeated
      }
    }
    return sum;
  }

  int own(Hazards other, int n) {
    for (int i = 0; i < n; i++) {
      y += other.x; // hoisted hoisted
    }
    return y;
  }

  static int initialized() {
    int sum = total;
    sum += Lazy.value;
    return sum + total; // stays
  }

  static int uninitialized(int n) {
    int sum = 0;
    for (int i = 0; i < n; i++) {
      sum += Broken.value; // hoisted
    }
    return sum;
  }

  static int thrown(Point point, int n) {
    int sum = point.x;
    try {
      failing(point, n);
    } catch (IllegalStateException e) {
      sum += point.x; // stays
    }
    return sum;
  }

  static Object misfit(Object[] all, Object one) {
    total += all[0] == null ? 0 : 1;
    try {
      all[0] = one;
    } catch (ArrayStoreException e) {
      return all[0]; // stays
    }
    total += all[0] == null ? 0 : 1; // stored stored
    return one;
  }

  static int viewed(String[] names, Object one) {
    ((Object[]) names)[0] = one;
    return names[0].length(); // stays
  }

  static int bound(Shape shape) {
    int sum = total;
    for (int i = 0; i < 8; i++) {
      sum += shape.area();
      sum += total; // repeated
    }
    return sum;
  }

  static int weighted(Shape figure, Point point, int n) {
    int sum = 0;
    for (int i = 0; i < n; i++) {
      sum += figure.area() * point.x; // hoisted
    }
    return sum;
  }

  int reflected(Field field) throws IllegalAccessException {
    int sum = fixed;
    field.setInt(this, sum + 1 & 7);
    return sum * fixed; // stays
  }

  /** The profile shows that these loops are short. */
  int cold(Shape shape) {
    int sum = 0;
    for (int i = 0; i < 2; i++) {
      for (int j = 0; j < 2; j++) {
        sum += shape.area() + x * x; // stays
      }
    }
    return sum;
  }

  static int loaded() {
    Counting.loads++;
    return ++Counting.loads; // stays
  }

  int released(Runnable collect) {
    int sum = held == null ? 0 : 1;
    sum += held == null ? 0 : 1; // repeated
    held = null;
    collect.run();
    return sum;
  }

  static void collect(WeakReference<?> reference) {
    try {
      Case.showCollected(reference);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  public static void main(String[] args) throws Exception {
    Hazards one = new Hazards();
    Point point = new Point();
    Shape[] shapes = Shape.all();
    int[][] rows = {{1, 2, 3}, null};
    double[][] reals = {{1, 2}, {3, 4, 5}};
    Field fixed = Hazards.class.getDeclaredField("fixed");
    fixed.setAccessible(true);
    Waiting waiting = new Waiting();
    long sum = 0;
    for (int i = 0; i < 3000; i++) {
      sum += one.acrossCalls(point) + one.aliased(i % 2 == 0 ? one : new Hazards()) + one.bits();
      sum += one.narrowed(i * 77) + partial(point, i % 2 == 0) + row(rows, 0, i % 4);
      sum += caughtInLoop(point, 3) + one.own(one, 2) + initialized() + thrown(point, i);
      sum += uninitialized(Case.isTraining() ? 1 : 0) + misfit(new Object[1], "a").hashCode();
      sum += viewed(new String[1], "a") + bound(shapes[i % 3]) + one.reflected(fixed);
      sum += one.released(() -> {}) + new Early(i).seen;
      sum += (long) rooted(reals, reals, 2) + one.raised(i % 2) + weighted(shapes[i % 3], point, 8);
      sum += spread(new Object[1][2], new Object[2]) ? 1 : 0;
      sum += waiting.alone() + loaded();
    }
    System.out.println(sum + one.cold(shapes[0]));
    if (Case.isTraining()) {
      return;
    }
    Case.show(() -> partial(null, false));
    Case.show(() -> partial(null, true));
    for (int n = 0; n < 5; n++) {
      int turns = n;
      Case.show(() -> row(rows, 0, turns) + " " + row(rows, 1, turns));
      Case.show(() -> row(rows, 2, turns) + " " + row(null, 0, turns));
      Case.show(() -> caughtInLoop(null, turns) + " " + one.own(null, turns));
      Case.show(() -> one.own(null, turns));
      Case.show(() -> uninitialized(turns));
      Case.show(() -> rooted(reals, new double[][] {{9, 4, 1}, null}, turns));
      Case.show(() -> rooted(new double[][] {null}, null, turns));
      Case.show(() -> one.raised(turns));
      Case.show(() -> weighted(shapes[0], null, turns));
      Case.show(() -> weighted(() -> point.x++, point, turns));
      System.out.println(total + " " + one.y + Arrays.deepToString(new Object[] {reals, one.grid}));
    }
    Object[][] itself = new Object[2][];
    itself[0] = itself;
    Case.show(() -> spread(itself, new Object[2]));
    Case.show(() -> thrown(point, -1));
    Case.show(() -> misfit(new String[] {"old"}, 1));
    Case.show(() -> viewed(new String[1], 1));
    Case.show(() -> bound(Case.load("Hazards$LateShape")));
    waiting.meetOtherThreads();
    one.held = new Object();
    WeakReference<Object> reference = new WeakReference<>(one.held);
    one.released(() -> collect(reference));
  }
}
