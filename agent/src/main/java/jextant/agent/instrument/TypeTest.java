package jextant.agent.instrument;

/** A cast or an {@code instanceof}. */
final class TypeTest {
  /**
   * The prefix of the helper methods that a type-check fast path calls before the original test.
   */
  static final String FAST_PATH_HELPER = "$jextant$knows";

  /** The same in other jars of format 1, whose fast paths hold no type test of their own. */
  static final String BARE_FAST_PATH_HELPER = "jextant$knows$";

  final boolean isCast;
  final String type;

  /**
   * The offset of the test, or of the first helper call before it. Either has the tested object on
   * the stack.
   */
  final int offset;

  TypeTest(boolean isCast, String type, int offset) {
    this.isCast = isCast;
    this.type = type;
    this.offset = offset;
  }
}
