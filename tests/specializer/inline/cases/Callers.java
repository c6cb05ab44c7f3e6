import static lib.Check.opaque;
import static lib.Check.show;

import java.lang.invoke.MethodHandles;
import java.util.function.IntSupplier;
import java.util.logging.Logger;

/** Code that could look at the stack keeps its frame. */
public class Callers {
  static final class Callee {
    String walker() {
      return StackWalker.getInstance().walk(s -> s.findFirst()).get().getMethodName();
    }

    String trace() {
      return new Throwable().getStackTrace()[1].getMethodName();
    }

    String indirect() {
      return trace();
    }

    Object lookup() {
      return MethodHandles.lookup().lookupClass();
    }

    int log(Logger logger) {
      logger.fine("text");
      return 0;
    }

    int overridable(Object object) {
      return object.hashCode();
    }

    String concatenation(Object object) {
      return "" + object;
    }

    IntSupplier lambda() {
      return () -> 1;
    }

    Integer harmless(String text, int[] array) {
      System.arraycopy(array, 0, array, 1, 1);
      return Math.max(text.length(), helper(3));
    }

    private int helper(int n) {
      return n == 0 ? 0 : 1 + helper(n - 1); // kept helper: calls itself
    }

    int choose(Colour colour) {
      switch (colour) {
        case RED:
          return 1;
        default:
          return 2;
      }
    }
  }

  enum Colour {
    RED,
    GREEN
  }

  public static void main(String[] args) {
    Callee c = opaque(new Callee());
    show(() -> c.walker()); // kept walker: unknown code
    show(() -> c.indirect()); // kept indirect: unknown code
    show(() -> c.lookup()); // kept lookup: unknown code
    show(() -> c.log(Logger.getGlobal())); // kept log: Logger.fine
    show(() -> c.overridable("a")); // kept overridable: Object.hashCode
    show(() -> c.concatenation("a")); // kept concatenation: unknown code
    show(() -> c.lambda() == c.lambda()); // kept lambda: invokedynamic
    show(() -> c.harmless("ab", new int[2])); // inlined harmless
    show(() -> c.choose(Colour.RED) + c.choose(Colour.GREEN)); // inlined choose
  }
}
