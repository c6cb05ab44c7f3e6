package post;

/** One method is annotated in the interface only, and the other in the classes only. */
public interface Customs {
  @Audited
  int duty(int value);

  int levy(int value);

  class Inland implements Customs {
    public int duty(int value) {
      return 0;
    }

    @Audited
    public int levy(int value) {
      return 1;
    }
  }

  class Union implements Customs {
    public int duty(int value) {
      return value / 50;
    }

    @Audited
    public int levy(int value) {
      return 2;
    }
  }

  class Overseas implements Customs {
    public int duty(int value) {
      return value / 5;
    }

    @Audited
    public int levy(int value) {
      return 3;
    }
  }
}
