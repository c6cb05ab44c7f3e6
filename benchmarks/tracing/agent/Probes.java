package tracer;

import static org.objectweb.asm.Opcodes.*;

import org.objectweb.asm.AnnotationVisitor;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * Reports each method entry and field access to {@link Trace}. A member that jextant has added is
 * no event, but an access to the program's fields in such a method is.
 *
 * <p>No probe has a branch, so the frames stay, and the verifier loads what it did before.
 */
final class Probes extends ClassVisitor {
  static final String ADDED = "$jextant$";
  private static final String TRACE = "tracer/Trace";
  private static final String ONE_STRING = "(Ljava/lang/String;)V";
  private static final String TWO_STRINGS = "(Ljava/lang/String;Ljava/lang/String;)V";

  private final boolean isTraced;
  private String className;
  private boolean isClassAnnotated;

  Probes(ClassVisitor next, boolean isTraced) {
    super(ASM9, next);
    this.isTraced = isTraced;
  }

  @Override
  public void visit(
      int version, int access, String name, String signature, String parent, String[] interfaces) {
    className = name;
    super.visit(version, access, name, signature, parent, interfaces);
  }

  @Override
  public AnnotationVisitor visitAnnotation(String descriptor, boolean isVisible) {
    isClassAnnotated = true;
    return super.visitAnnotation(descriptor, isVisible);
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    MethodVisitor next = super.visitMethod(access, name, descriptor, signature, exceptions);
    boolean isProbed = isTraced || Tracer.SPLIT.equals(className + "." + name);
    return isProbed ? new MethodProbes(next, access, name, descriptor) : next;
  }

  private final class MethodProbes extends MethodVisitor {
    private final boolean isStatic;
    private final String name;
    private final String descriptor;
    private boolean isAnnotated = isClassAnnotated;

    MethodProbes(MethodVisitor next, int access, String name, String descriptor) {
      super(ASM9, next);
      this.isStatic = (access & ACC_STATIC) != 0;
      this.name = name;
      this.descriptor = descriptor;
    }

    @Override
    public AnnotationVisitor visitAnnotation(String type, boolean isVisible) {
      isAnnotated = true;
      return super.visitAnnotation(type, isVisible);
    }

    @Override
    public void visitCode() {
      super.visitCode();
      if (!isTraced) {
        mv.visitVarInsn(ALOAD, isStatic ? 0 : 1);
        probe("startSection", ONE_STRING);
      } else if (!name.startsWith(ADDED)) {
        entry();
      }
    }

    private void entry() {
      mv.visitLdcInsn("enter " + className + "." + name + descriptor);
      if (isAnnotated) {
        mv.visitLdcInsn(name);
        probe("annotatedEntry", TWO_STRINGS);
      } else {
        probe("event", ONE_STRING);
      }
      if (!isStatic && !name.equals("<init>")) {
        argument(Type.getObjectType(className), 0);
      }
      int slot = isStatic ? 0 : 1;
      for (Type type : Type.getArgumentTypes(descriptor)) {
        argument(type, slot);
        slot += type.getSize();
      }
    }

    private void argument(Type type, int slot) {
      int load = type.getOpcode(ILOAD);
      mv.visitVarInsn(load, slot);
      if (load == ILOAD || load == FLOAD) {
        mv.visitInsn(load == ILOAD ? I2L : F2D);
      }
      boolean isWhole = load == ILOAD || load == LLOAD;
      probe("argument", load == ALOAD ? "(Ljava/lang/Object;)V" : isWhole ? "(J)V" : "(D)V");
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String field, String type) {
      if (isTraced && !field.startsWith(ADDED)) {
        boolean isRead = opcode == GETFIELD || opcode == GETSTATIC;
        mv.visitLdcInsn((isRead ? "read " : "write ") + owner + "." + field);
        probe("event", ONE_STRING);
      }
      super.visitFieldInsn(opcode, owner, field, type);
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String method, String type, boolean isInterface) {
      boolean isVirtual = opcode == INVOKEVIRTUAL || opcode == INVOKEINTERFACE;
      if (isTraced && isVirtual && !owner.startsWith("java/")) {
        mv.visitLdcInsn(owner);
        mv.visitLdcInsn(method);
        probe("call", TWO_STRINGS);
      }
      if (isTraced && Repeatable.DRAW.equals(owner + "." + method + type)) {
        Repeatable.call(mv, "draw", "(Ljava/lang/Object;I)I");
        return;
      }
      super.visitMethodInsn(opcode, owner, method, type, isInterface);
      if (isTraced) {
        Repeatable.afterCall(mv, owner + "." + method, type);
      }
    }

    @Override
    public void visitMaxs(int stack, int locals) {
      super.visitMaxs(stack + 2, locals);
    }

    private void probe(String method, String type) {
      mv.visitMethodInsn(INVOKESTATIC, TRACE, method, type, false);
    }
  }
}
