package jextant.agent.instrument;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** A first pass over a class file, which changes nothing. */
final class ClassScan extends ClassVisitor {
  /** The methods that have code, by name and descriptor. */
  final Map<String, MethodScan> methods = new LinkedHashMap<>();

  final String name;
  String sourceFile;

  private final Map<String, Integer> overloads = new HashMap<>();
  private final OffsetReader reader;

  ClassScan(OffsetReader reader) {
    super(Opcodes.ASM9);
    this.reader = reader;
    this.name = reader.getClassName().replace('/', '.');
    reader.accept(this, ClassReader.SKIP_FRAMES);
  }

  @Override
  public void visitSource(String source, String debug) {
    sourceFile = source;
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    if ((access & (Opcodes.ACC_ABSTRACT | Opcodes.ACC_NATIVE)) != 0) {
      return null;
    }
    int overload = overloads.getOrDefault(name, 0) + 1;
    overloads.put(name, overload);
    MethodScan method = new MethodScan(reader, access, name, descriptor, overload);
    methods.put(name + descriptor, method);
    return method.hash;
  }
}
