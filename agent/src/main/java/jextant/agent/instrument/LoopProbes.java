package jextant.agent.instrument;

import java.util.LinkedHashMap;
import java.util.Map;
import jextant.agent.metadata.ListedMethod;
import jextant.agent.profile.ProbedLoop;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Counts the entries and the iterations of loops. Two probes go where a loop starts, and backward
 * jumps are redirected to between them:
 *
 * <pre>
 * start:  count(entries)
 * again:  count(iterations)
 * body:   ...
 *         goto again
 * </pre>
 *
 * The frame at {@code again} is the one at {@code start}, so none is computed.
 */
final class LoopProbes extends MethodVisitor implements Opcodes {
  private final OffsetReader reader;
  private final ProbeWriter probes;
  private final boolean hasFrames;
  private final Header[] headers;

  private static final class Header {
    final Label again = new Label();
    final Label body = new Label();
    Loop loop;
    ProbedLoop probed;
    boolean isProbed;
  }

  LoopProbes(
      MethodVisitor next,
      OffsetReader reader,
      ProbeWriter probes,
      Map<Loop, ProbedLoop> loops,
      boolean hasFrames) {
    super(ASM9, next);
    this.reader = reader;
    this.probes = probes;
    this.hasFrames = hasFrames;
    this.headers = new Header[loops.size()];
    int i = 0;
    for (Map.Entry<Loop, ProbedLoop> loop : loops.entrySet()) {
      headers[i] = new Header();
      headers[i].loop = loop.getKey();
      headers[i++].probed = loop.getValue();
    }
  }

  /** Returns the probes of the loops that have a virtual call, or of {@code all} loops. */
  static Map<Loop, ProbedLoop> plan(OriginalMapping mapping, CallProbes calls, boolean all) {
    Map<Loop, ProbedLoop> planned = new LinkedHashMap<>();
    int number = 0;
    for (Loop loop : mapping.code.loops.values()) {
      ProbedLoop probed =
          mapping.rewritten == null
              ? probeOf(mapping, calls, loop, number, all)
              : probeOfCopy(mapping.rewritten.loops.get(number));
      if (probed != null) {
        planned.put(loop, probed);
      }
      number++;
    }
    return planned;
  }

  private static ProbedLoop probeOf(
      OriginalMapping mapping, CallProbes calls, Loop loop, int number, boolean all) {
    int[] indexes = mapping.indexes;
    int first = -1;
    int last = -1;
    boolean dispatches = false;
    for (int i = 0; i < indexes.length; i++) {
      int offset = mapping.code.calls.get(i).offset;
      if (indexes[i] >= 0 && loop.start <= offset && offset <= loop.end) {
        first = first < 0 ? indexes[i] : first;
        last = indexes[i];
        dispatches |= calls.sites[i] != null;
      }
    }
    if (!dispatches && !all) {
      return null;
    }
    // The format has no negative index, so a loop without a call gets the range from 1 to 0.
    return new ProbedLoop(number, first < 0 ? 1 : first, Math.max(0, last), loop.line);
  }

  private static ProbedLoop probeOfCopy(ListedMethod.Loop was) {
    return was == null ? null : new ProbedLoop(was.number, was.firstCall, was.lastCall, was.line);
  }

  @Override
  public void visitLabel(Label label) {
    super.visitLabel(label);
    if (!hasFrames) {
      probe(startingAt(OffsetReader.offsetOf(label)));
    }
  }

  @Override
  public void visitFrame(int type, int localCount, Object[] locals, int depth, Object[] stack) {
    super.visitFrame(type, localCount, moved(locals, localCount), depth, moved(stack, depth));
    Header header = startingAt(reader.offset);
    if (depth == 0) {
      probe(header);
    } else if (header != null) {
      super.visitLabel(header.body);
    }
  }

  @Override
  public void visitJumpInsn(int opcode, Label target) {
    for (Header header : headers) {
      if (header.loop.entryJump == reader.offset) {
        probes.count(header.probed.slot);
      }
    }
    super.visitJumpInsn(opcode, opcode == JSR ? target : redirected(target));
  }

  @Override
  public void visitTableSwitchInsn(int min, int max, Label otherwise, Label... targets) {
    super.visitTableSwitchInsn(min, max, redirected(otherwise), redirected(targets));
  }

  @Override
  public void visitLookupSwitchInsn(Label otherwise, int[] keys, Label[] targets) {
    super.visitLookupSwitchInsn(redirected(otherwise), keys, redirected(targets));
  }

  private Label[] redirected(Label[] targets) {
    Label[] redirected = new Label[targets.length];
    for (int i = 0; i < targets.length; i++) {
      redirected[i] = redirected(targets[i]);
    }
    return redirected;
  }

  private Label redirected(Label target) {
    Header header = startingAt(OffsetReader.offsetOf(target));
    return header != null && header.isProbed ? header.again : target;
  }

  private void probe(Header header) {
    if (header == null || header.isProbed) {
      return;
    }
    header.isProbed = true;
    probes.count(header.probed.slot);
    super.visitLabel(header.again);
    if (hasFrames) {
      super.visitFrame(F_SAME, 0, null, 0, null);
    }
    probes.count(header.probed.iterationSlot);
    super.visitLabel(header.body);
  }

  /** A frame names an object that is not yet constructed by the label of its {@code new}. */
  private Object[] moved(Object[] types, int count) {
    Object[] moved = types;
    for (int i = 0; i < count; i++) {
      Header header =
          types[i] instanceof Label ? startingAt(OffsetReader.offsetOf((Label) types[i])) : null;
      if (header != null) {
        moved = moved == types ? types.clone() : moved;
        moved[i] = header.body;
      }
    }
    return moved;
  }

  private Header startingAt(int offset) {
    for (Header header : headers) {
      if (header.loop.start == offset) {
        return header;
      }
    }
    return null;
  }
}
