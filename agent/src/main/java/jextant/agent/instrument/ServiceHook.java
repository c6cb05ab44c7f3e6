package jextant.agent.instrument;

import jextant.agent.host.Host;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Puts a probe where {@code ServiceLoader} hands out a provider, which the JDK itself creates. */
final class ServiceHook extends MethodRewriter {
  private static final boolean MODULAR = Host.javaRelease() >= 9;

  static final String CLASS =
      MODULAR ? "java/util/ServiceLoader$ProviderImpl" : "java/util/ServiceLoader$LazyIterator";

  private final int slot;

  ServiceHook(int slot) {
    super(MODULAR ? "get" : "nextService");
    this.slot = slot;
  }

  @Override
  MethodVisitor rewrite(MethodVisitor next, String descriptor) {
    return new MethodVisitor(Opcodes.ASM9, next) {
      @Override
      public void visitInsn(int opcode) {
        if (opcode == Opcodes.ARETURN) {
          super.visitInsn(Opcodes.DUP);
          new ProbeWriter(next, false).reachClassOf(slot);
        }
        super.visitInsn(opcode);
      }

      @Override
      public void visitMaxs(int maxStack, int maxLocals) {
        super.visitMaxs(maxStack + ProbeWriter.STACK, maxLocals);
      }
    };
  }
}
