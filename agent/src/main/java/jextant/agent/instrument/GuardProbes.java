package jextant.agent.instrument;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import jextant.agent.profile.ProbedGuardChain;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Counts the runs of each chain of class tests, and its misses by class.
 *
 * <p>A chain has an exit for null, which pops it. A miss is sent there with its class, and a probe
 * takes the place of the pop:
 *
 * <pre>
 *         dup; ifnull exit
 *         count(runs); getClass
 *         ...
 *         if_acmpne exit, with a copy of the class
 *         ...
 * exit:   miss(class or null)
 * missed: ...
 * </pre>
 *
 * The path of a hit then has no call, where it would make the JIT read memory again. A chain of
 * another shape gets a probe that repeats its last comparison.
 */
final class GuardProbes extends MethodVisitor implements Opcodes {
  private static final String LAZY_STATE = "$jextant$state";

  private final OffsetReader reader;
  private final ProbeWriter probes;
  private final MethodPlan plan;
  private final Map<ProbedGuardChain, Label> nullExits = new HashMap<>();

  /** The chains whose misses go to an exit, by its offset. */
  private final Map<Integer, ProbedGuardChain> redirected = new HashMap<>();

  private Label lastNullExit;
  private int afterNullCheck = -1;
  private int calls;
  private int compares;
  private ProbedGuardChain countedEarly;

  GuardProbes(MethodVisitor next, OffsetReader reader, ProbeWriter probes, MethodPlan plan) {
    super(ASM9, next);
    this.reader = reader;
    this.probes = probes;
    this.plan = plan;
  }

  /** A lazy test that is not yet live branches past the chain's first call. */
  @Override
  public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
    if (name.startsWith(LAZY_STATE) && calls < plan.code.calls.size()) {
      countedEarly = plan.listed.firstCalls.get(plan.indexOnDisk(calls));
      if (countedEarly != null) {
        probes.count(countedEarly.slot);
      }
    }
    super.visitFieldInsn(opcode, owner, name, descriptor);
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean isInterface) {
    int call = plan.indexOnDisk(calls++);
    ProbedGuardChain begins = plan.listed.firstCalls.get(call);
    if (begins != null && begins != countedEarly) {
      probes.count(begins.slot);
      if (reader.offset == afterNullCheck) {
        nullExits.put(begins, lastNullExit);
      }
    }
    ProbedGuardChain ends = call < 0 ? null : plan.listed.lastCalls.get(call);
    // The helper of a lazy test returns null for the object that has just made its test live, which
    // is no miss.
    boolean returnsClass = descriptor.endsWith(")Ljava/lang/Class;");
    probeMiss(returnsClass ? null : ends);
    super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
    probeMiss(returnsClass ? ends : null);
  }

  private void probeMiss(ProbedGuardChain test) {
    if (test != null) {
      super.visitInsn(DUP);
      probes.miss(test.missSlot);
    }
  }

  @Override
  public void visitInvokeDynamicInsn(
      String name, String descriptor, Handle bootstrap, Object... arguments) {
    calls++;
    super.visitInvokeDynamicInsn(name, descriptor, bootstrap, arguments);
  }

  @Override
  public void visitJumpInsn(int opcode, Label target) {
    // Without frames, the verifier would load the receiver's type to join it with Class.
    if (opcode == IFNULL && reader.version() >= V1_7) {
      lastNullExit = target;
      afterNullCheck = reader.offset + MethodScan.JUMP_SIZE;
    }
    boolean isCompare = MethodScan.comparesReferences(opcode);
    ProbedGuardChain test = isCompare ? plan.listed.lastCompares.get(compares++) : null;
    Label exit = nullExits.get(test);
    if (exit != null && opcode == IF_ACMPNE && leadsTo(exit, target)) {
      redirected.put(OffsetReader.offsetOf(exit), test);
      super.visitInsn(SWAP);
      super.visitInsn(DUP_X1);
      super.visitJumpInsn(opcode, exit);
      super.visitInsn(POP);
      return;
    }
    if (test != null) {
      super.visitInsn(DUP2);
      probes.missUnless(test.missSlot);
    }
    super.visitJumpInsn(opcode, target);
  }

  @Override
  public void visitFrame(int type, int localCount, Object[] locals, int depth, Object[] stack) {
    if (redirected.containsKey(reader.offset)) {
      stack = Arrays.copyOf(stack, depth);
      stack[depth - 1] = "java/lang/Object";
    }
    super.visitFrame(type, localCount, locals, depth, stack);
  }

  @Override
  public void visitInsn(int opcode) {
    ProbedGuardChain test = opcode == POP ? redirected.get(reader.offset) : null;
    if (test != null) {
      probes.miss(test.missSlot);
    } else {
      super.visitInsn(opcode);
    }
  }

  /** Whether the exit is still to come, is no other chain's, and only pops before the target. */
  private boolean leadsTo(Label exit, Label target) {
    int offset = OffsetReader.offsetOf(exit);
    return offset > reader.offset
        && offset + 1 == OffsetReader.offsetOf(target)
        && plan.code.pops.get(offset)
        && !redirected.containsKey(offset);
  }
}
