package jextant.agent.instrument;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** A first pass over a class file, which changes nothing. */
final class ClassScan extends ClassVisitor {
  private static final int METHOD_OF_CLASS = 10;

  /** The access flags from {@code public} to {@code abstract}. */
  private static final int MODIFIERS = Opcodes.ACC_STRICT - 1;

  private static final String LANG = "java/lang/";
  private static final List<String> LANG_INTERFACES =
      Arrays.asList(
          "Appendable",
          "AutoCloseable",
          "CharSequence",
          "Cloneable",
          "Comparable",
          "Iterable",
          "Readable",
          "Runnable");

  /** The methods that have code, by name and descriptor. */
  final Map<String, MethodScan> methods = new LinkedHashMap<>();

  final String name;
  String sourceFile;

  private final Map<String, Integer> overloads = new HashMap<>();
  private final OffsetReader reader;
  private Set<String> knownClasses;

  ClassScan(OffsetReader reader) {
    super(Opcodes.ASM9);
    this.reader = reader;
    this.name = reader.getClassName().replace('/', '.');
    reader.accept(this, ClassReader.SKIP_FRAMES);
  }

  /**
   * Compares supertypes, members and instructions. Equal classes may differ in their bytes: the JVM
   * rebuilds a class file to retransform it, and many transformers write one anew in any case.
   */
  boolean isSameAs(ClassScan other) {
    if (!declarations().equals(other.declarations())) {
      return false;
    }
    for (Map.Entry<String, MethodScan> method : methods.entrySet()) {
      MethodScan theirs = other.methods.get(method.getKey());
      if (theirs == null || theirs.hash.value() != method.getValue().hash.value()) {
        return false;
      }
    }
    return true;
  }

  private Set<String> declarations() {
    Set<String> found = new HashSet<>(Arrays.asList(reader.getInterfaces()));
    found.add(reader.getSuperName());
    reader.accept(
        new ClassVisitor(Opcodes.ASM9) {
          @Override
          public FieldVisitor visitField(
              int access, String name, String descriptor, String signature, Object value) {
            found.add((access & MODIFIERS) + " " + name + " " + descriptor);
            return null;
          }

          @Override
          public MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] exceptions) {
            // The JVM drops an initializer's modifiers.
            found.add(
                name.equals("<clinit>") ? name : (access & MODIFIERS) + " " + name + descriptor);
            return null;
          }
        },
        ClassReader.SKIP_CODE);
    return found;
  }

  /**
   * Guesses whether a type is an interface, which only its own class file could tell. The constant
   * pool shows that the owners of the methods called are classes, and tests for this class's own
   * type are not worth a probe.
   */
  boolean mayBeInterface(String type) {
    if (type.charAt(0) == '[') {
      return false;
    }
    if (type.startsWith(LANG) && type.lastIndexOf('/') < LANG.length()) {
      return LANG_INTERFACES.contains(type.substring(LANG.length()));
    }
    if (knownClasses == null) {
      knownClasses = new HashSet<>();
      char[] buffer = new char[reader.getMaxStringLength()];
      for (int item = 1; item < reader.getItemCount(); item++) {
        // The second half of a long or a double has no offset.
        int offset = reader.getItem(item);
        if (offset > 0 && reader.readByte(offset - 1) == METHOD_OF_CLASS) {
          knownClasses.add(reader.readClass(offset, buffer));
        }
      }
    }
    return !knownClasses.contains(type) && !type.equals(reader.getClassName());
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
