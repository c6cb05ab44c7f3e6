package jextant.agent.instrument;

import jextant.agent.host.Host;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Puts a probe where {@code ServiceLoader} hands out a provider, which the JDK itself creates. */
final class ServiceHook {
  private static final boolean MODULAR = Host.javaRelease() >= 9;

  static final String CLASS =
      MODULAR ? "java/util/ServiceLoader$ProviderImpl" : "java/util/ServiceLoader$LazyIterator";

  private static final String METHOD = MODULAR ? "get" : "nextService";

  private ServiceHook() {}

  static byte[] apply(byte[] classFile, int slot) {
    ClassReader reader = new ClassReader(classFile);
    ClassWriter writer = new ClassWriter(reader, 0);
    reader.accept(
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] exceptions) {
            MethodVisitor next = super.visitMethod(access, name, descriptor, signature, exceptions);
            return name.equals(METHOD) ? beforeReturns(next, slot) : next;
          }
        },
        0);
    return writer.toByteArray();
  }

  private static MethodVisitor beforeReturns(MethodVisitor next, int slot) {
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
