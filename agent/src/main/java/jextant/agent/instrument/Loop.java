package jextant.agent.instrument;

/** The code from the target of a backward jump to the last such jump, by offsets. */
final class Loop {
  final int start;
  int end;
  int line = -1;

  /** The offset of a {@code goto} just before the loop that enters it in the middle, or -1. */
  int entryJump = -1;

  Loop(int start) {
    this.start = start;
  }
}
