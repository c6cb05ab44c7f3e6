package loops;

/** Each shape of loop runs twice. */
public class Loops {
  final Object item = "text";

  Loops(int trips) {
    for (int i = 0; i < trips; i++) {
      item.hashCode();
    }
  }

  void testAtTop() {
    for (int i = 0; i < 10; i++) {
      item.hashCode();
    }
  }

  void testAtBottom(int trips) {
    do {
      item.hashCode();
    } while (--trips > 0);
  }

  void nested() {
    item.toString();
    for (int i = 0; i < 3; i++) {
      item.hashCode();
      for (int j = 0; j < 4; j++) {
        item.equals(item);
      }
    }
  }

  void continued() {
    int i = 0;
    while (i < 10) {
      if (++i % 2 == 0) {
        continue;
      }
      item.hashCode();
    }
  }

  /** The frames inside the argument name the builder by the offset of the loop's start. */
  void newAtHeader(int trips) {
    do {
      new StringBuilder(trips % 2 == 0 ? "even" : "odd").length();
    } while (--trips > 0);
  }

  void retried(int failures) {
    while (true) {
      try {
        synchronized (item) {
          item.toString().charAt(--failures >= 0 ? -1 : 0);
          return;
        }
      } catch (IndexOutOfBoundsException again) {
        // The handler jumps back.
      }
    }
  }

  void withoutVirtualCall() {
    for (int i = 0; i < 10; i++) {
      Math.abs(i);
    }
  }

  /** The builder, not yet constructed, is on the stack for the whole loop. */
  void underOperands(int trips) {
    new StringBuilder(
        switch (trips) {
          case 0 -> "none";
          default -> {
            do {
              new StringBuilder(trips % 2 == 0 ? "even" : "odd").length();
            } while (--trips > 0);
            yield "some";
          }
        });
  }

  public static void main(String[] arguments) {
    for (int i = 0; i < 2; i++) {
      Loops loops = new Loops(5);
      loops.testAtTop();
      loops.testAtBottom(10);
      loops.nested();
      loops.continued();
      loops.newAtHeader(7);
      loops.retried(3);
      loops.withoutVirtualCall();
      loops.underOperands(6);
    }
  }
}
