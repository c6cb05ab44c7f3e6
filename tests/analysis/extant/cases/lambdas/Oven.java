package lambdas;

import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;

/** Lambdas and method references, as receivers and as ways in. */
public class Oven {
  public static class Dish {
    public int minutes() {
      return 40;
    }
  }

  public interface Timer {
    int seconds();

    default int minutes() {
      return seconds() / 60;
    }
  }

  public static int boundToOurs() {
    IntSupplier time = new Dish()::minutes;
    return time.getAsInt();
  }

  public static int boundToAny(Dish dish) {
    IntSupplier time = dish::minutes;
    return time.getAsInt();
  }

  public static int constructed() {
    Supplier<Dish> recipe = Dish::new;
    Dish dish = recipe.get();
    return dish.minutes();
  }

  public static int inherited() {
    Timer timer = () -> 600;
    return timer.minutes();
  }

  public static int throughSharedHelper() {
    return apply(dish -> dish.minutes() + 1);
  }

  public static int apply(ToIntFunction<Dish> rule) {
    return rule.applyAsInt(new Dish());
  }

  public static ToIntFunction<Dish> givenAway() {
    Dish ours = new Dish();
    return theirs -> {
      int sum = ours.minutes();
      return sum + theirs.minutes();
    };
  }
}
