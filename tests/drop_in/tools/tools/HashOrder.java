package tools;

import java.time.Month;
import java.util.HashMap;
import java.util.Map;
import post.Round;
import post.Tariff;

/**
 * A thread draws its identity hashes from a fixed sequence. So one more draw, which loading a class
 * is enough for, changes the order of every later map with enum keys.
 */
public class HashOrder {
  enum Zone {
    A,
    B,
    C,
    D,
    E,
    F,
    G,
    H
  }

  /** With an argument, it draws one hash more. */
  public static void main(String[] args) {
    if (args.length > 0) {
      new Object().hashCode();
    }
    Round.over(4, new Tariff.Letter());
    print("one-class", Month.values());
    Round.all();
    print("all-classes", Zone.values());
  }

  private static void print(String moment, Enum<?>[] keys) {
    Map<Enum<?>, String> map = new HashMap<>();
    for (Enum<?> key : keys) {
      map.put(key, moment);
    }
    System.out.println("order " + moment + ": " + map.keySet());
  }
}
