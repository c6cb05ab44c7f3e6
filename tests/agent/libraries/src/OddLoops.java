import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Writes loops that javac would not. Each class has a static {@code run(Object)}, which creates an
 * instance and calls its {@code loop()}. Each loop's body runs five times.
 */
public class OddLoops implements Opcodes {
  private static final String OBJECT = "java/lang/Object";
  private static Path folder;

  public static void main(String[] arguments) throws IOException {
    folder = Path.of(arguments[0]);
    Consumer<MethodVisitor> nothing = code -> {};
    write("EnteredAtBottom", V17, nothing, code -> enteredAtBottom(code, true));
    write("OldLoop", V1_4, nothing, code -> enteredAtBottom(code, false));
    write("BeforeSuper", V17, code -> loop(code, 1, UNINITIALIZED_THIS), nothing);
    write("DeadThis", V17, nothing, code -> loop(code, 1, TOP));
    write("ChoppedThis", V17, nothing, OddLoops::choppedThis);
    write("Switching", V17, nothing, OddLoops::switching);
    write("FarLoop", V17, nothing, code -> loop(code, 4000, OBJECT));
  }

  private static void write(
      String name, int version, Consumer<MethodVisitor> prologue, Consumer<MethodVisitor> loop)
      throws IOException {
    ClassWriter writer = new ClassWriter(0);
    writer.visit(version, ACC_PUBLIC | ACC_SUPER, name, null, OBJECT, null);
    MethodVisitor code = writer.visitMethod(0, "<init>", "()V", null, null);
    prologue.accept(code);
    code.visitVarInsn(ALOAD, 0);
    code.visitMethodInsn(INVOKESPECIAL, OBJECT, "<init>", "()V", false);
    end(code);
    code = writer.visitMethod(0, "loop", "()V", null, null);
    loop.accept(code);
    end(code);
    code = writer.visitMethod(ACC_PUBLIC | ACC_STATIC, "run", "(Ljava/lang/Object;)V", null, null);
    code.visitTypeInsn(NEW, name);
    code.visitInsn(DUP);
    code.visitMethodInsn(INVOKESPECIAL, name, "<init>", "()V", false);
    code.visitMethodInsn(INVOKEVIRTUAL, name, "loop", "()V", false);
    end(code);
    Files.write(folder.resolve(name + ".class"), writer.toByteArray());
  }

  private static void end(MethodVisitor code) {
    code.visitInsn(RETURN);
    code.visitMaxs(2, 2);
  }

  /** As the Eclipse compiler writes a {@code while}. */
  private static void enteredAtBottom(MethodVisitor code, boolean withFrames) {
    Label body = new Label();
    Label test = new Label();
    code.visitInsn(ICONST_5);
    code.visitVarInsn(ISTORE, 1);
    code.visitJumpInsn(GOTO, test);
    code.visitLabel(body);
    if (withFrames) {
      code.visitFrame(F_APPEND, 1, new Object[] {INTEGER}, 0, null);
    }
    call(code);
    code.visitIincInsn(1, -1);
    code.visitLabel(test);
    if (withFrames) {
      code.visitFrame(F_SAME, 0, null, 0, null);
    }
    code.visitVarInsn(ILOAD, 1);
    code.visitJumpInsn(IFGT, body);
  }

  /** {@code self} is what the loop's frame says of local 0. */
  private static void loop(MethodVisitor code, int calls, Object self) {
    Label body = new Label();
    code.visitInsn(ICONST_5);
    code.visitVarInsn(ISTORE, 1);
    code.visitLabel(body);
    code.visitFrame(F_FULL, 2, new Object[] {self, INTEGER}, 0, null);
    for (int i = 0; i < calls; i++) {
      call(code);
    }
    code.visitIincInsn(1, -1);
    code.visitVarInsn(ILOAD, 1);
    code.visitJumpInsn(IFGT, body);
  }

  /** As an optimizer writes {@code continue} in a {@code switch}. */
  private static void switching(MethodVisitor code) {
    Label body = new Label();
    Label lookup = new Label();
    Label test = new Label();
    code.visitInsn(ICONST_5);
    code.visitVarInsn(ISTORE, 1);
    code.visitLabel(body);
    code.visitFrame(F_APPEND, 1, new Object[] {INTEGER}, 0, null);
    call(code);
    code.visitIincInsn(1, -1);
    code.visitVarInsn(ILOAD, 1);
    code.visitTableSwitchInsn(4, 4, lookup, body);
    code.visitLabel(lookup);
    code.visitFrame(F_SAME, 0, null, 0, null);
    code.visitVarInsn(ILOAD, 1);
    code.visitLookupSwitchInsn(body, new int[] {0, 1}, new Label[] {test, test});
    code.visitLabel(test);
    code.visitFrame(F_SAME, 0, null, 0, null);
    code.visitVarInsn(ILOAD, 1);
    code.visitJumpInsn(IFGT, body);
  }

  private static void choppedThis(MethodVisitor code) {
    code.visitInsn(NOP);
    code.visitFrame(F_CHOP, 1, null, 0, null);
    call(code);
    loop(code, 1, TOP);
  }

  private static void call(MethodVisitor code) {
    code.visitLdcInsn("text");
    code.visitMethodInsn(INVOKEVIRTUAL, OBJECT, "hashCode", "()I", false);
    code.visitInsn(POP);
  }
}
