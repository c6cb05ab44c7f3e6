package jextant.agent.instrument;

import java.util.Arrays;
import jextant.agent.profile.Probe;
import jextant.agent.profile.ProbedLambda;
import jextant.agent.profile.ProbedReach;
import jextant.agent.profile.ProbedSite;
import jextant.agent.profile.ReachKind;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Writes a method with its probes. They have no branches and leave the stack as they found it, so
 * the method's stack map frames stay true and none is computed.
 */
final class ProbeInserter extends MethodVisitor implements Opcodes {
  /** The stack instructions can reach a value under this many slots. */
  private static final int REACH = 2;

  final MethodPlan plan;

  private final ProbeWriter probes;
  private final Label end = new Label();
  private int calls;
  private int extraLocals;

  // A frame may declare local 0 dead, and then the verifier lets no probe read it.
  private boolean hasThis;
  private int frameLocals;

  ProbeInserter(MethodVisitor writer, ProbeWriter probes, MethodPlan plan) {
    super(ASM9, writer);
    this.probes = probes;
    this.plan = plan;
    this.hasThis = plan.keepsThis;
    this.frameLocals = (plan.code.isStatic ? 0 : 1) + Type.getArgumentCount(plan.code.descriptor);
  }

  /** Returns the length of the code that was written. */
  int size() {
    return end.getOffset();
  }

  @Override
  public void visitCode() {
    super.visitCode();
    if (!plan.guardsOnly) {
      probes.count(plan.entrySlot);
    }
  }

  @Override
  public void visitFrame(int type, int localCount, Object[] locals, int depth, Object[] stack) {
    super.visitFrame(type, localCount, locals, depth, stack);
    if (type == F_FULL) {
      frameLocals = localCount;
      hasThis = plan.keepsThis && localCount > 0 && locals[0] instanceof String;
    } else if (type == F_APPEND || type == F_CHOP) {
      frameLocals += type == F_APPEND ? localCount : -localCount;
      hasThis &= frameLocals > 0;
    }
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean isInterface) {
    ProbedSite site = plan.siteAt(calls);
    ProbedReach reach = (ProbedReach) plan.otherAt(calls);
    boolean isByReceiver = reach != null && Indirection.isByReceiver(reach.way);
    if (site != null) {
      Type[] arguments = Type.getArgumentTypes(descriptor);
      // A static clone takes the receiver as its first argument.
      int first = opcode == INVOKESTATIC ? 1 : 0;
      arguments = Arrays.copyOfRange(arguments, first, arguments.length);
      probeReceiver(arguments, site, isByReceiver ? reach : null);
    }
    noteCall();
    super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
    if (reach != null && !isByReceiver) {
      super.visitInsn(DUP);
      if (reach.way == ReachKind.PROXY) {
        probes.reachClassOf(reach.slot);
      } else {
        probes.reach(reach.slot);
      }
    }
  }

  @Override
  public void visitInvokeDynamicInsn(
      String name, String descriptor, Handle bootstrap, Object... arguments) {
    Probe lambda = plan.otherAt(calls);
    noteCall();
    super.visitInvokeDynamicInsn(name, descriptor, bootstrap, arguments);
    if (lambda instanceof ProbedLambda) {
      super.visitInsn(DUP);
      probes.lambda(lambda.slot);
    }
  }

  @Override
  public void visitMaxs(int maxStack, int maxLocals) {
    super.visitLabel(end);
    super.visitMaxs(maxStack + ProbeWriter.STACK, maxLocals + extraLocals);
  }

  private void noteCall() {
    Label here = new Label();
    super.visitLabel(here);
    plan.wroteCall(calls++, here.getOffset());
  }

  /**
   * Probes the receiver. Arguments that lie too deep over it are spilled to new locals meanwhile.
   */
  private void probeReceiver(Type[] arguments, ProbedSite site, ProbedReach reach) {
    int kept = 0;
    int keptSlots = 0;
    while (kept < arguments.length && keptSlots + arguments[kept].getSize() <= REACH) {
      keptSlots += arguments[kept++].getSize();
    }
    int local = plan.code.maxLocals;
    for (int i = arguments.length - 1; i >= kept; i--) {
      super.visitVarInsn(arguments[i].getOpcode(ISTORE), local);
      local += arguments[i].getSize();
    }
    extraLocals = Math.max(extraLocals, local - plan.code.maxLocals);
    copyFromUnder(keptSlots);
    if (hasThis) {
      super.visitVarInsn(ALOAD, 0);
    } else {
      super.visitInsn(ACONST_NULL);
    }
    probes.call(site.slot);
    if (reach != null) {
      copyFromUnder(keptSlots);
      probes.reach(reach.slot);
    }
    for (int i = kept; i < arguments.length; i++) {
      local -= arguments[i].getSize();
      super.visitVarInsn(arguments[i].getOpcode(ILOAD), local);
      if (arguments[i].getOpcode(ILOAD) == ALOAD) {
        // Left in the local, the object could not be collected until the method returned.
        super.visitInsn(ACONST_NULL);
        super.visitVarInsn(ASTORE, local);
      }
    }
  }

  private void copyFromUnder(int slots) {
    if (slots == 0) {
      super.visitInsn(DUP);
    } else if (slots == 1) {
      super.visitInsn(DUP2);
      super.visitInsn(POP);
    } else {
      super.visitInsn(DUP2_X1);
      super.visitInsn(POP2);
      super.visitInsn(DUP_X2);
    }
  }
}
