package aliases;

import common.Cell;
import java.util.Arrays;

public class Stores {
  static class Left extends Cell {}

  static class Right extends Cell {}

  static int count;
  private static final Cell OWN = new Cell();

  public static int otherField(Cell a, Cell b) {
    int before = a.value;
    b.other = 1;
    count = 2;
    return before + a.value; // by types
  }

  public static int sameField(Cell a, Cell b) {
    int before = a.value;
    b.value = 1;
    return before + a.value; // blocked: may write the same place
  }

  public static int unrelatedClasses(Left a, Right b) {
    int before = a.value;
    b.value = 1;
    return before + a.value; // by types
  }

  public static int subclass(Left a, Cell b) {
    int before = a.value;
    b.value = 1;
    return before + a.value; // blocked: may write the same place
  }

  public static int newObject(Cell a) {
    Cell b = new Cell();
    int before = a.value;
    b.value = 1;
    return before + a.value; // by summaries
  }

  public static int newObjectReadBack(Cell a) {
    Cell b = new Cell();
    a.next = b;
    Cell same = a.next.next;
    int before = same.value;
    b.value = 1;
    return before + same.value; // blocked: may write the same place
  }

  public static int internalObject(Cell a) {
    Cell own = OWN;
    int before = own.value;
    a.value = 1;
    return before + own.value; // by internal analysis
  }

  public static Object unrelatedArrays(Cell[] cells, String[] names) {
    Cell first = cells[0];
    names[0] = "";
    return first == null ? null : cells[0]; // by types
  }

  public static Object covariantArrays(Cell[] cells, Object[] objects) {
    Cell first = cells[0];
    objects[0] = null;
    return first == null ? null : cells[0]; // blocked: may write the same place
  }

  /** Which of the JDK's classes extend which may differ on another JDK. */
  public static Object arraysOfTheJdk(Number[] numbers, Thread[] threads) {
    Number first = numbers[0];
    threads[0] = null;
    return first == null ? null : numbers[0]; // blocked: may write the same place
  }

  public static Object arraysOfInterfaces(Cell[] cells, Runnable[] tasks) {
    Cell first = cells[0];
    tasks[0] = null;
    return first == null ? null : cells[0]; // blocked: may write the same place
  }

  public static int copied(int[] from, int[] to) {
    int before = from[0];
    System.arraycopy(from, 0, to, 0, 1); // complete: int[]
    return before + from[0]; // blocked: may write the same place
  }

  public static int copiedToAnything(int[] from, Object to) {
    int before = from[0];
    System.arraycopy(from, 0, to, 0, 1); // complete: any array
    return before + from[0]; // blocked: may write the same place
  }

  public static int filled(int[] numbers, long[] others) {
    int before = numbers[0];
    Arrays.fill(others, Math.abs(before));
    return before + numbers[0]; // by summaries
  }

  public static int elementsAreCopied(Cell given) {
    Cell own = new Cell();
    Cell[] from = {own};
    Cell[] to = {given};
    System.arraycopy(from, 0, to, 0, 1);
    Cell copy = to[0];
    int before = own.value;
    copy.value = 1;
    return before + own.value; // blocked: may write the same place
  }
}
