package post;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.collections4.CollectionUtils;
import org.apache.commons.collections4.Predicate;
import org.apache.commons.collections4.PredicateUtils;

/** Has a hot call on a library's classes, and gives the library's hot calls classes of its own. */
public class Sorting {
  static class Heavy implements Predicate<Integer> {
    public boolean evaluate(Integer grams) {
      return grams > 100;
    }
  }

  static class Light implements Predicate<Integer> {
    public boolean evaluate(Integer grams) {
      return grams < 30;
    }
  }

  static class Even implements Predicate<Integer> {
    public boolean evaluate(Integer grams) {
      return grams % 2 == 0;
    }
  }

  static int passes(List<Predicate<Integer>> checks, int at) {
    return checks.get(at % 3).evaluate(at) ? 1 : 0;
  }

  static int picks(List<Integer> weights) {
    return CollectionUtils.select(weights, new Heavy(), new ArrayList<>()).size()
        + CollectionUtils.select(weights, new Light(), new ArrayList<>()).size()
        + CollectionUtils.select(weights, new Even(), new ArrayList<>()).size();
  }

  public static void main(String[] args) {
    List<Integer> weights = List.of(5, 20, 35, 50, 110, 125, 400, 1000);
    List<Predicate<Integer>> checks =
        List.of(
            PredicateUtils.notNullPredicate(),
            PredicateUtils.equalPredicate(7),
            PredicateUtils.notPredicate(new Heavy()));
    int sum = 0;
    for (int turn = 0; turn < 6000; turn++) {
      sum += passes(checks, turn) + picks(weights);
    }
    System.out.println("sum: " + sum);
    System.out.println("version: " + Predicate.class.getPackage().getImplementationVersion());
  }
}
