package jextant.agent.instrument;

import jextant.agent.profile.Probe;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Counts the runs of single instructions, which stand for calls that were inlined or go to a clone.
 */
final class InstructionProbes extends MethodVisitor {
  private final ProbeWriter probes;
  private final ListedProbes listed;
  private int instructions;

  InstructionProbes(MethodVisitor next, ProbeWriter probes, ListedProbes listed) {
    super(Opcodes.ASM9, next);
    this.probes = probes;
    this.listed = listed;
  }

  private void probe() {
    for (Probe probe : listed.marksAt(instructions++)) {
      probes.count(probe.slot);
    }
  }

  /** A frame names a new object by the label of its instruction, so nothing may come between. */
  @Override
  public void visitTypeInsn(int opcode, String type) {
    if (opcode != Opcodes.NEW) {
      probe();
    }
    super.visitTypeInsn(opcode, type);
    if (opcode == Opcodes.NEW) {
      probe();
    }
  }

  @Override
  public void visitInsn(int opcode) {
    probe();
    super.visitInsn(opcode);
  }

  @Override
  public void visitIntInsn(int opcode, int operand) {
    probe();
    super.visitIntInsn(opcode, operand);
  }

  @Override
  public void visitVarInsn(int opcode, int local) {
    probe();
    super.visitVarInsn(opcode, local);
  }

  @Override
  public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
    probe();
    super.visitFieldInsn(opcode, owner, name, descriptor);
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean isInterface) {
    probe();
    super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
  }

  @Override
  public void visitInvokeDynamicInsn(
      String name, String descriptor, Handle bootstrap, Object... arguments) {
    probe();
    super.visitInvokeDynamicInsn(name, descriptor, bootstrap, arguments);
  }

  @Override
  public void visitJumpInsn(int opcode, Label target) {
    probe();
    super.visitJumpInsn(opcode, target);
  }

  @Override
  public void visitLdcInsn(Object value) {
    probe();
    super.visitLdcInsn(value);
  }

  @Override
  public void visitIincInsn(int local, int amount) {
    probe();
    super.visitIincInsn(local, amount);
  }

  @Override
  public void visitTableSwitchInsn(int min, int max, Label otherwise, Label... targets) {
    probe();
    super.visitTableSwitchInsn(min, max, otherwise, targets);
  }

  @Override
  public void visitLookupSwitchInsn(Label otherwise, int[] keys, Label[] targets) {
    probe();
    super.visitLookupSwitchInsn(otherwise, keys, targets);
  }

  @Override
  public void visitMultiANewArrayInsn(String descriptor, int dimensions) {
    probe();
    super.visitMultiANewArrayInsn(descriptor, dimensions);
  }
}
