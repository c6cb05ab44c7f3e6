// Row: Caller-sensitive code, stack walking
// Refused: clone shared, by stack-walker
// Refused: inlined replaced, by unknown-code
// Shows: [run, at

/** The callees look at their own frames, and at the two above. */
class Walker {
  static int look() {
    if (Log.training == 0) {
      var frames = StackWalker.getInstance().walk(all -> all.skip(1).limit(3).toList());
      System.out.println(
          frames.stream()
              .map(frame -> harness.Added.methodOf(frame.toStackTraceElement()))
              .toList());
    }
    return 1;
  }
}

class A implements Task {
  public int run(Cell cell) {
    return cell.value + Walker.look();
  }
}

class D implements Task {
  public int run(Cell cell) {
    return cell.value - Walker.look();
  }
}
