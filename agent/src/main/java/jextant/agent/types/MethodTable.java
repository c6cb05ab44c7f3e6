package jextant.agent.types;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import jextant.agent.identity.Hash64;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** The instance methods that a class declares. Every class has one, so it holds only hashes. */
public final class MethodTable {
  static final int ABSENT = -1;

  private static final String[] NO_PARENTS = {};

  /** The internal names of its interfaces, and of its superclass unless that is {@code Object}. */
  String[] parents = NO_PARENTS;

  private long[] signatures = new long[4];
  private int[] modifiers = new int[4];
  private int size;

  private MethodTable() {}

  public static MethodTable read(ClassReader reader) {
    MethodTable table = new MethodTable();
    reader.accept(
        new ClassVisitor(Opcodes.ASM9) {
          @Override
          public void visit(
              int version,
              int access,
              String name,
              String signature,
              String parent,
              String[] faces) {
            table.parents = faces;
            if (parent != null && !parent.equals("java/lang/Object")) {
              table.parents = Arrays.copyOf(faces, faces.length + 1);
              table.parents[faces.length] = parent;
            }
          }

          @Override
          public MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] exceptions) {
            table.add(access, name, descriptor);
            return null;
          }
        },
        ClassReader.SKIP_CODE | ClassReader.SKIP_DEBUG);
    return table;
  }

  /** Loads the classes that the methods' signatures name. Returns null if one is missing. */
  static MethodTable reflect(Class<?> type) {
    try {
      MethodTable table = new MethodTable();
      for (Method method : type.getDeclaredMethods()) {
        table.add(method.getModifiers(), method.getName(), Type.getMethodDescriptor(method));
      }
      return table;
    } catch (LinkageError | SecurityException unavailable) {
      return null;
    }
  }

  public static long signature(String name, String descriptor) {
    return new Hash64().add(name).add(descriptor).value();
  }

  /** Tells whether the class has code of its own for a virtual call. */
  public boolean implementsMethod(long signature) {
    int found = modifiersOf(signature);
    return found != ABSENT && !Modifier.isPrivate(found) && !Modifier.isAbstract(found);
  }

  int modifiersOf(long signature) {
    for (int i = 0; i < size; i++) {
      if (signatures[i] == signature) {
        return modifiers[i];
      }
    }
    return ABSENT;
  }

  private void add(int access, String name, String descriptor) {
    if (Modifier.isStatic(access)) {
      return;
    }
    if (size == signatures.length) {
      signatures = Arrays.copyOf(signatures, size * 2);
      modifiers = Arrays.copyOf(modifiers, size * 2);
    }
    signatures[size] = signature(name, descriptor);
    modifiers[size++] = access;
  }
}
