package jextant.agent.instrument;

import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Rewrites the methods of one name in a class file, and copies the rest as they are. */
abstract class MethodRewriter {
  private final String methodName;

  MethodRewriter(String methodName) {
    this.methodName = methodName;
  }

  /** A visitor that writes the method's new code to {@code next}. */
  abstract MethodVisitor rewrite(MethodVisitor next, String descriptor);

  final byte[] apply(byte[] classFile) {
    ClassReader reader = new ClassReader(classFile);
    ClassWriter writer = new ClassWriter(reader, 0);
    reader.accept(
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] exceptions) {
            MethodVisitor next = super.visitMethod(access, name, descriptor, signature, exceptions);
            return name.equals(methodName) ? rewrite(next, descriptor) : next;
          }
        },
        0);
    return writer.toByteArray();
  }
}
