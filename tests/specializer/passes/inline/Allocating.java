// specialize: c2 whole-program
/** Behind each guard the callee is inlined, and the range never becomes an object. */
class Allocating {
  record Range(int low, int high) {}

  interface Policy {
    int pick(Range range);
  }

  static class Low implements Policy {
    public int pick(Range range) {
      return range.low();
    }
  }

  static class High implements Policy {
    public int pick(Range range) {
      return range.high();
    }
  }

  /** Lets the range escape, so its arm keeps the allocation. */
  static class Keeping implements Policy {
    Range last;

    public int pick(Range range) {
      last = range;
      return 1;
    }
  }

  static int pick(Policy policy, int n) {
    return policy.pick(new Range(0, n));
  }

  static void run() {
    Policy[] policies = {new Low(), new High(), new Keeping()};
    Case.heat(i -> pick(policies[i % 3], i));
  }
}
