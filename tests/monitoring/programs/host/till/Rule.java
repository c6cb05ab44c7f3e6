package till;

public interface Rule {
  int apply(int cents);

  record Half() implements Rule {
    public int apply(int cents) {
      return cents / 2;
    }
  }

  record Free() implements Rule {
    public int apply(int cents) {
      return 0;
    }
  }

  record Full() implements Rule {
    public int apply(int cents) {
      return cents;
    }
  }

  record Staff() implements Rule {
    public int apply(int cents) {
      return cents - 1;
    }
  }
}
