package jextant.agent.instrument;

import jextant.agent.host.Host;
import jextant.agent.runtime.Probes;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Puts a probe where the JDK runs an agent's transformers. A transformer never sees what those
 * after it do, and cannot ask to be the last.
 *
 * <pre>
 * byte[] after = manager.transform(loader, name, type, domain, before.clone());
 * Probes.transformed(after, this, loader, before);
 * </pre>
 */
final class TransformHook extends MethodRewriter {
  static final String CLASS = "sun/instrument/InstrumentationImpl";

  private static final String MANAGER = "sun/instrument/TransformerManager";
  private static final String METHOD = "transform";
  private static final String PROBE = "([BLjava/lang/Object;Ljava/lang/ClassLoader;[B)V";

  /** From Java 9, the first parameter is the module. */
  private static final int LOADER_LOCAL = Host.javaRelease() >= 9 ? 2 : 1;

  private static final int CLASS_FILE_LOCAL = LOADER_LOCAL + 4;
  private static final int STACK = 4;

  TransformHook() {
    super(METHOD);
  }

  @Override
  MethodVisitor rewrite(MethodVisitor next, String descriptor) {
    return isAsExpected(descriptor) ? aroundTransformers(next) : next;
  }

  /** The JVM does not verify its own classes, so a JDK with other parameters gets no probe. */
  private static boolean isAsExpected(String descriptor) {
    return descriptor.equals(
        (LOADER_LOCAL == 1 ? "(" : "(Ljava/lang/Module;")
            + "Ljava/lang/ClassLoader;Ljava/lang/String;Ljava/lang/Class;"
            + "Ljava/security/ProtectionDomain;[BZ)[B");
  }

  private static MethodVisitor aroundTransformers(MethodVisitor next) {
    return new MethodVisitor(Opcodes.ASM9, next) {
      @Override
      public void visitMethodInsn(
          int opcode, String owner, String name, String descriptor, boolean isInterface) {
        if (!owner.equals(MANAGER) || !name.equals(METHOD) || !descriptor.endsWith("[B)[B")) {
          next.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
          return;
        }
        // A transformer may patch the array that it is given, and return that.
        next.visitMethodInsn(Opcodes.INVOKEVIRTUAL, "[B", "clone", "()Ljava/lang/Object;", false);
        next.visitTypeInsn(Opcodes.CHECKCAST, "[B");
        next.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
        next.visitInsn(Opcodes.DUP);
        next.visitVarInsn(Opcodes.ALOAD, 0);
        next.visitVarInsn(Opcodes.ALOAD, LOADER_LOCAL);
        next.visitVarInsn(Opcodes.ALOAD, CLASS_FILE_LOCAL);
        String probes = Type.getInternalName(Probes.class);
        next.visitMethodInsn(Opcodes.INVOKESTATIC, probes, "transformed", PROBE, false);
      }

      @Override
      public void visitMaxs(int maxStack, int maxLocals) {
        super.visitMaxs(maxStack + STACK, maxLocals);
      }
    };
  }
}
