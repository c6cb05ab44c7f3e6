package shop;

/** One site with four receiver classes, all made before any attach. One is a lambda. */
final class Till {
  interface Tax {
    int on(int cents);
  }

  record Flat(int amount) implements Tax {
    @Override
    public int on(int cents) {
      return amount;
    }
  }

  record Percent(int rate) implements Tax {
    @Override
    public int on(int cents) {
      return cents * rate / 100;
    }
  }

  record Exempt() implements Tax {
    @Override
    public int on(int cents) {
      return 0;
    }
  }

  private final Tax[] taxes = {new Flat(7), new Percent(20), new Exempt(), cents -> cents / 2};

  /** Calls each tax 1,000 times. */
  int total() {
    int total = 0;
    for (int cents = 0; cents < 4000; cents++) {
      total += tax(taxes[cents % taxes.length], cents);
    }
    return total;
  }

  private static int tax(Tax tax, int cents) {
    return tax.on(cents);
  }

  /** The offset of a call in the code that the JVM runs, which any probe before it moves. */
  static int offset() {
    return StackWalker.getInstance()
        .walk(frames -> frames.findFirst().orElseThrow())
        .getByteCodeIndex();
  }
}
