package jextant.bridge;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** The tables that {@code jextant_bytecode.facts.tables} describes, in the same order. */
final class Facts {
  static final int NONE = -1;

  private final Map<String, Integer> symbols = new LinkedHashMap<>();
  private final List<Table> tables = new ArrayList<>();
  private final Table classes = table(5);
  final Table interfaces = table(2);
  final Table permitted = table(2);
  private final Table mentions = table(2);
  private final Table fields = table(4);
  private final Table methods = table(5);
  private final Table variables = table(3);
  private final Table allocations = table(2);
  final Table constants = table(3);
  private final Table copies = table(2);
  private final Table accesses = table(6);
  private final Table elements = table(3);
  private final Table calls = table(11);
  private final Table arguments = table(1);
  final Table services = table(2);
  final Table damaged = table(2);

  private final Set<String> mentioned = new HashSet<>();
  private int currentClass;

  /** An instruction that calls. {@code shown} is the signature that it names. */
  record Site(int method, int index, int line, int shown) {}

  /** A method's row, and the first of its variables: the result, {@code this}, the parameters. */
  record Declared(int method, int frame) {}

  private Table table(int width) {
    Table table = new Table(width);
    tables.add(table);
    return table;
  }

  static boolean isReference(Type type) {
    return type.getSort() == Type.OBJECT || type.getSort() == Type.ARRAY;
  }

  int symbol(String text) {
    return text == null ? NONE : symbols.computeIfAbsent(text, added -> symbols.size());
  }

  int signature(String name, String descriptor) {
    return symbol(name.concat(".").concat(descriptor));
  }

  /** The symbol of a class or an array type. The current class is noted to mention it. */
  int type(String name) {
    if (name != null && mentioned.add(name)) {
      Type element = name.charAt(0) == '[' ? Type.getType(name).getElementType() : null;
      if (element == null) {
        mentions.add(currentClass, symbol(name));
      } else if (isReference(element)) {
        type(element.getInternalName());
      }
    }
    return symbol(name);
  }

  /** Starts a class. What follows belongs to it. */
  int declareClass(String name, String superclass, int access, String sourceFile) {
    currentClass = classes.size();
    mentioned.clear();
    int own = symbol(Objects.requireNonNull(name));
    return classes.add(own, type(superclass), access, symbol(sourceFile), 0);
  }

  void declareField(int access, String name, String descriptor) {
    Type type = Type.getType(descriptor);
    if (isReference(type) || (access & Opcodes.ACC_STATIC) != 0) {
      fields.add(currentClass, signature(name, descriptor), type(nameOf(type)), access & 0xffff);
    }
  }

  Declared declareMethod(String owner, int access, String name, String descriptor) {
    int method = methods.size();
    int frame = variable(method, nameOf(Type.getReturnType(descriptor)));
    variable(method, (access & Opcodes.ACC_STATIC) == 0 ? owner : null);
    for (Type parameter : Type.getArgumentTypes(descriptor)) {
      if (isReference(parameter)) {
        variable(method, parameter.getInternalName());
      }
    }
    int arity = variables.size() - frame - 2;
    methods.add(currentClass, signature(name, descriptor), access & 0xffff, frame, arity);
    return new Declared(method, frame);
  }

  /** Null for a primitive type. */
  static String nameOf(Type type) {
    return isReference(type) ? type.getInternalName() : null;
  }

  int variable(int method, String type) {
    return variable(method, type, type);
  }

  int variable(int method, String type, String declared) {
    return variables.add(method, type(type), type(declared));
  }

  /** Returns a new variable that holds a new object. */
  int allocate(int method, String type) {
    int variable = variable(method, type);
    allocations.add(variable, type(type));
    return variable;
  }

  void copy(int source, int target) {
    if (source != NONE && target != NONE) {
      copies.addOnce(source, target);
    }
  }

  void access(int method, boolean store, int base, int value, String owner, int signature) {
    accesses.addOnce(method, store ? 1 : 0, base, value, type(owner), signature);
  }

  void element(boolean store, int array, int value) {
    if (array != NONE && value != NONE) {
      elements.addOnce(store ? 1 : 0, array, value);
    }
  }

  void call(
      Site site, int opcode, String owner, int signature, int receiver, int result, int... given) {
    int first = arguments.size();
    for (int argument : given) {
      arguments.add(argument);
    }
    calls.add(
        site.method(),
        site.index(),
        site.line(),
        site.shown(),
        opcode,
        type(owner),
        signature,
        receiver,
        result,
        first,
        given.length);
  }

  /** Runs {@code work}. If that fails, none of its rows stay. */
  void atomically(Runnable work) {
    int[] sizes = tables.stream().mapToInt(Table::size).toArray();
    try {
      work.run();
    } catch (RuntimeException | AssertionError | StackOverflowError failure) {
      for (int i = 0; i < sizes.length; i++) {
        tables.get(i).truncate(sizes[i]);
      }
      throw failure;
    }
  }

  byte[] toBytes() {
    MessageWriter out = new MessageWriter();
    out.each(symbols.keySet(), out::string);
    tables.forEach(table -> table.write(out));
    return out.toBytes();
  }
}
