package jextant.agent.instrument;

/** A cast or an {@code instanceof}. */
final class TypeTest {
  /** How the names of the methods begin that specialized code asks before it makes such a test. */
  static final String SHORTCUT = "$jextant$knows";

  /** The same in other jars of format 1, whose fast paths hold no type test of their own. */
  static final String BARE_SHORTCUT = "jextant$knows$";

  final boolean isCast;
  final String type;

  /** That of the instruction, or of the first shortcut past it. Each takes the tested object. */
  final int offset;

  TypeTest(boolean isCast, String type, int offset) {
    this.isCast = isCast;
    this.type = type;
    this.offset = offset;
  }
}
