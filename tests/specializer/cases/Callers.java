import java.lang.invoke.MethodHandles;
import java.util.logging.*;

/** Caller-sensitive methods, loggers and stack walkers see the callers that they saw before. */
public class Callers {
  static final Logger LOG = Logger.getLogger("callers");

  static int logging(Shape shape, boolean look) {
    if (look) {
      LOG.info(MethodHandles.lookup().toString());
    }
    return shape.area() + shape.area() + shape.area(); // region lazy bound
  }

  static class Walker {
    static int walking(Shape shape, boolean look) {
      if (look) {
        var walker = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);
        System.out.println(walker.getCallerClass());
      }
      return shape.area() + shape.area() + shape.area(); // region lazy bound
    }

    static int tracing(Shape shape, boolean look) {
      if (look) {
        printCallersCaller();
      }
      return shape.area() + shape.area() + shape.area(); // region lazy bound
    }

    static int throughLambda(Shape shape, Runnable action) {
      action.run();
      return shape.area() + shape.area() + shape.area(); // region lazy bound
    }

    static void printCallersCaller() {
      if (!Case.isTraining()) {
        System.out.println(new Throwable().getStackTrace()[2]);
      }
    }
  }

  /** A clone that a caller goes straight to would add no frame, but have another name. */
  static int linked(Shape shape, boolean look) {
    if (look) {
      System.out.println(new Throwable().getStackTrace()[0].getMethodName());
    }
    return shape.area() + shape.area(); // region lazy bound
  }

  static int all(Shape[] one, boolean look) {
    int sum = logging(one[0], look) + Walker.walking(one[0], look) + Walker.tracing(one[0], look);
    Shape shape = one[0];
    for (int i = 0; i < 9; i++) {
      sum += linked(shape, look && i == 0);
    }
    return sum;
  }

  public static void main(String[] args) {
    Shape[] shapes = Shape.all();
    Case.heat(i -> all(new Shape[] {shapes[i % 3]}, false));
    for (int i = 0; i < (Case.isTraining() ? 6000 : 1); i++) {
      Walker.throughLambda(shapes[i % 3], Walker::printCallersCaller);
    }
    LOG.setFilter(
        entry -> {
          System.out.println(entry.getSourceClassName() + entry.getSourceMethodName());
          System.out.println(entry.getMessage());
          return false;
        });
    all(shapes, !Case.isTraining());
  }
}
