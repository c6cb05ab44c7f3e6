package jextant.bridge;

import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import jextant.agent.identity.CodeHash;
import jextant.agent.identity.Hash64;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** Writes what a class declares, and which methods its code refers to. */
final class Declarations {
  private Declarations() {}

  /** Writes why the class cannot be read, or else a null and the class. */
  static void write(byte[] bytes, MessageWriter out) {
    if (bytes.length < 10 || ByteBuffer.wrap(bytes).getInt() != 0xCAFEBABE) {
      out.string("it is not a class file");
      return;
    }
    ClassNode node = new ClassNode();
    List<Integer> sizes;
    try {
      ClassReader reader = ClassFiles.open(bytes);
      reader.accept(node, ClassReader.SKIP_FRAMES);
      sizes = ClassFiles.codeSizes(reader);
      requireNames(node);
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError damage) {
      // ASM trusts the lengths and indexes in a file, so damage can show as any of these.
      out.string("the class file is truncated or damaged");
      return;
    }
    int version = ClassFiles.majorVersion(bytes);
    out.string(null).string(node.name).number(node.access).number(version);
    out.flag(version > ClassFiles.NEWEST_VERSION).wide(Hash64.of(bytes));
    out.string(node.superName).each(node.interfaces, out::string).string(node.sourceFile);
    out.string(node.nestHostClass).each(node.permittedSubclasses, out::string);
    out.flag(node.visibleAnnotations != null || node.invisibleAnnotations != null);
    out.each(node.fields, field -> out.number(field.access).string(field.name).string(field.desc));
    Iterator<Integer> size = sizes.iterator();
    out.each(node.methods, method -> writeMethod(method, size.next(), out));
  }

  private static void requireNames(ClassNode node) {
    Stream.of(
            Stream.of(node.name),
            node.interfaces.stream(),
            node.fields.stream().flatMap(field -> Stream.of(field.name, field.desc)),
            node.methods.stream().flatMap(method -> Stream.of(method.name, method.desc)))
        .forEach(names -> names.forEach(Objects::requireNonNull));
  }

  private static void writeMethod(MethodNode method, int size, MessageWriter out) {
    References references = new References();
    CodeHash hash = new CodeHash(references);
    method.accept(hash);
    out.number(method.access).string(method.name).string(method.desc);
    out.number(size).wide(hash.value());
    out.flag(
        method.visibleAnnotations != null
            || method.invisibleAnnotations != null
            || method.visibleParameterAnnotations != null
            || method.invisibleParameterAnnotations != null);
    out.each(references.called, out::string).each(references.handled, out::string);
  }

  /** Collects methods as {@code owner.name.descriptor}; none of the parts may hold a dot. */
  private static final class References extends MethodVisitor {
    final Set<String> called = new LinkedHashSet<>();
    final Set<String> handled = new LinkedHashSet<>();

    References() {
      super(Opcodes.ASM9);
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String descriptor, boolean isInterface) {
      called.add(owner + '.' + name + '.' + descriptor);
    }

    @Override
    public void visitInvokeDynamicInsn(
        String name, String descriptor, Handle bootstrap, Object... arguments) {
      visitLdcInsn(bootstrap);
      Stream.of(arguments).forEach(this::visitLdcInsn);
    }

    @Override
    public void visitLdcInsn(Object value) {
      if (value instanceof Handle handle && handle.getTag() >= Opcodes.H_INVOKEVIRTUAL) {
        handled.add(handle.getOwner() + '.' + handle.getName() + '.' + handle.getDesc());
      }
    }
  }
}
