package jextant.bridge;

import static jextant.bridge.Facts.NONE;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntSupplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import jextant.bridge.Definitions.Reference;
import jextant.bridge.Facts.Declared;
import jextant.bridge.Facts.Site;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.MultiANewArrayInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** Writes what a method's code does with references as statements about variables. */
final class MethodFacts implements Opcodes {
  private static final String STRING = "java/lang/String";
  private static final String THROWABLE = "java/lang/Throwable";
  private static final Pattern NAME = Pattern.compile("[\\p{javaJavaIdentifierPart}.]{1,500}");

  private final Facts facts;
  private final DynamicCalls dynamic;
  private final MethodNode node;
  private final Definitions definitions;
  private final int method;
  private final int frame;
  private final int[] variables;
  private final String[] types;
  private final boolean looksUpNames;

  /** Order does not count, so equal loads, casts, constants and joins share one variable. */
  private final Map<Key, Integer> shared = new HashMap<>();

  private int line = NONE;
  private int calls;

  private record Key(int opcode, String name, Reference operand) {
    // The generated ones go through method handles, which C1 does not make fast.
    @Override
    public boolean equals(Object other) {
      return other instanceof Key that
          && opcode == that.opcode
          && Objects.equals(name, that.name)
          && Objects.equals(operand, that.operand);
    }

    @Override
    public int hashCode() {
      return opcode + 31 * Objects.hashCode(name) + 961 * Objects.hashCode(operand);
    }
  }

  MethodFacts(
      Facts facts, DynamicCalls dynamic, MethodNode node, Definitions found, Declared declared) {
    this.facts = facts;
    this.dynamic = dynamic;
    this.node = node;
    definitions = found;
    method = declared.method();
    frame = declared.frame();
    variables = new int[found.count()];
    types = new String[found.count()];
    Arrays.fill(variables, NONE);
    looksUpNames = Arrays.stream(node.instructions.toArray()).anyMatch(MethodFacts::looksUpName);
  }

  private static boolean looksUpName(AbstractInsnNode instruction) {
    return instruction instanceof MethodInsnNode call
        && (call.owner.equals("java/lang/Class")
            || call.owner.equals("java/lang/invoke/MethodHandles$Lookup")
            || call.name.equals("loadClass"));
  }

  void write(String owner) {
    defineParameters(owner);
    for (int i = 0; i < node.tryCatchBlocks.size(); i++) {
      String type = Objects.requireNonNullElse(node.tryCatchBlocks.get(i).type, THROWABLE);
      int handler = definitions.firstHandler() + i;
      share(handler, new Key(ATHROW, type, null), type);
      thrown(false, variables[handler]);
    }
    // A loop uses a definition before it comes, so all of them get their variables first.
    int size = node.instructions.size();
    IntStream.range(0, size).filter(definitions::isReachable).forEach(this::define);
    for (int i = 0; i < size; i++) {
      AbstractInsnNode instruction = node.instructions.get(i);
      if (instruction instanceof LineNumberNode number) {
        line = number.line;
      } else if (definitions.isReachable(i)) {
        write(i, instruction);
      }
      if (instruction instanceof MethodInsnNode || instruction instanceof InvokeDynamicInsnNode) {
        calls++;
      }
    }
  }

  private void defineParameters(String owner) {
    int definition = definitions.firstParameter();
    if ((node.access & ACC_STATIC) == 0) {
      types[definition] = owner;
      variables[definition++] = frame + 1;
    }
    int variable = frame + 2;
    for (Type type : Type.getArgumentTypes(node.desc)) {
      if (Facts.isReference(type)) {
        types[definition] = type.getInternalName();
        variables[definition] = variable++;
      }
      definition += type.getSize();
    }
  }

  private void define(int i) {
    AbstractInsnNode instruction = node.instructions.get(i);
    int opcode = instruction.getOpcode();
    switch (opcode) {
      case NEW -> allocate(i, ((TypeInsnNode) instruction).desc);
      case ANEWARRAY -> allocate(i, "[" + Type.getObjectType(((TypeInsnNode) instruction).desc));
      case NEWARRAY ->
          allocate(i, "[" + "ZCFDBSIJ".charAt(((IntInsnNode) instruction).operand - 4));
      case MULTIANEWARRAY -> allocateNested(i, (MultiANewArrayInsnNode) instruction);
      case LDC -> defineConstant(i, ((LdcInsnNode) instruction).cst);
      case CHECKCAST -> {
        String type = ((TypeInsnNode) instruction).desc;
        share(i, new Key(opcode, type, definitions.operand(i, 0)), type);
      }
      case GETFIELD, GETSTATIC -> {
        FieldInsnNode field = (FieldInsnNode) instruction;
        String type = Facts.nameOf(Type.getType(field.desc));
        if (type != null) {
          Reference base = opcode == GETFIELD ? definitions.operand(i, 0) : null;
          share(i, new Key(opcode, field.owner + '.' + field.name + field.desc, base), type);
        }
      }
      case AALOAD -> {
        String array = typeOf(definitions.operand(i, 1));
        boolean isKnown = array != null && array.charAt(0) == '[';
        String type = isKnown ? Facts.nameOf(Type.getType(array.substring(1))) : null;
        share(i, new Key(opcode, type, definitions.operand(i, 1)), type);
      }
      case ASTORE -> {
        if (definitions.declaredType(i) != null) {
          types[i] = typeOf(definitions.operand(i, 0));
          variables[i] = facts.variable(method, types[i], definitions.declaredType(i));
        }
      }
      default -> {
        if (instruction instanceof MethodInsnNode call) {
          defineResult(i, Type.getReturnType(call.desc));
        } else if (instruction instanceof InvokeDynamicInsnNode call) {
          defineResult(i, Type.getReturnType(call.desc));
        }
      }
    }
  }

  private void defineResult(int i, Type type) {
    types[i] = Facts.nameOf(type);
    variables[i] = types[i] == null ? NONE : facts.variable(method, types[i]);
  }

  private void defineConstant(int i, Object constant) {
    if (constant instanceof String text) {
      boolean isName = looksUpNames && NAME.matcher(text).matches();
      defineLiteral(i, STRING, isName ? text : null);
    } else if (constant instanceof Type type && type.getSort() == Type.METHOD) {
      defineLiteral(i, "java/lang/invoke/MethodType", null);
    } else if (constant instanceof Type type) {
      defineLiteral(i, "java/lang/Class", type.getInternalName());
    } else if (constant instanceof Handle) {
      defineResult(i, Type.getObjectType("java/lang/invoke/MethodHandle"));
    } else if (constant instanceof ConstantDynamic computed) {
      defineResult(i, Type.getType(computed.getDescriptor()));
    }
  }

  /** {@code value} is null where no analysis asks for it. */
  private void defineLiteral(int i, String type, String value) {
    IntSupplier create =
        () -> {
          int variable = facts.allocate(method, type);
          if (value != null) {
            facts.type(value.replace('.', '/'));
            facts.constants.add(variable, type.equals(STRING) ? 0 : 1, facts.symbol(value));
          }
          return variable;
        };
    share(i, new Key(LDC, value == null ? type : type + ' ' + value, null), type, create);
  }

  private void allocate(int i, String type) {
    types[i] = type;
    variables[i] = facts.allocate(method, type);
  }

  private void allocateNested(int i, MultiANewArrayInsnNode array) {
    allocate(i, array.desc);
    int outer = variables[i];
    for (int depth = 1; depth < array.dims; depth++) {
      int inner = facts.allocate(method, array.desc.substring(depth));
      facts.element(true, outer, inner);
      outer = inner;
    }
  }

  private void share(int i, Key key, String type) {
    share(i, key, type, () -> facts.variable(method, type));
  }

  private void share(int i, Key key, String type, IntSupplier create) {
    types[i] = type;
    variables[i] = shared.computeIfAbsent(key, absent -> create.getAsInt());
  }

  /** The type of all the definitions, or null if they differ or one has none so far. */
  private String typeOf(Reference reference) {
    String common = null;
    for (int definition : reference.definitions) {
      if (types[definition] == null || common != null && !common.equals(types[definition])) {
        return null;
      }
      common = types[definition];
    }
    return common;
  }

  private int operand(int i, int depth) {
    Reference reference = definitions.operand(i, depth);
    int[] reaching = reference.definitions;
    if (reaching.length < 2) {
      return reaching.length == 0 ? NONE : variables[reaching[0]];
    }
    return shared.computeIfAbsent(
        new Key(NOP, null, reference),
        absent -> {
          int join = facts.variable(method, typeOf(reference));
          Arrays.stream(reaching).forEach(definition -> facts.copy(variables[definition], join));
          return join;
        });
  }

  private void write(int i, AbstractInsnNode instruction) {
    switch (instruction.getOpcode()) {
      case CHECKCAST, ASTORE -> {
        if (variables[i] != NONE) {
          facts.copy(operand(i, 0), variables[i]);
        }
      }
      case ARETURN -> facts.copy(operand(i, 0), frame);
      case ATHROW -> thrown(true, operand(i, 0));
      case AALOAD -> facts.element(false, operand(i, 1), variables[i]);
      case AASTORE -> facts.element(true, operand(i, 2), operand(i, 0));
      case GETFIELD, PUTFIELD, GETSTATIC, PUTSTATIC -> access(i, (FieldInsnNode) instruction);
      case LDC -> {
        Object constant = ((LdcInsnNode) instruction).cst;
        dynamic.load(new Site(method, NONE, line, NONE), constant, variables[i]);
      }
      case INVOKEDYNAMIC -> {
        InvokeDynamicInsnNode call = (InvokeDynamicInsnNode) instruction;
        Site site = new Site(method, calls, line, facts.signature(call.name, call.desc));
        dynamic.invoke(site, call, arguments(i, call.desc), variables[i]);
      }
      case INVOKEVIRTUAL, INVOKEINTERFACE, INVOKESPECIAL, INVOKESTATIC ->
          call(i, (MethodInsnNode) instruction);
      default -> {}
    }
  }

  private void thrown(boolean store, int value) {
    if (value != NONE) {
      int signature = facts.signature("thrown", "L" + THROWABLE + ";");
      facts.access(method, store, NONE, value, "<jvm>", signature);
    }
  }

  private void access(int i, FieldInsnNode field) {
    int opcode = field.getOpcode();
    boolean store = opcode == PUTFIELD || opcode == PUTSTATIC;
    boolean isStatic = opcode == GETSTATIC || opcode == PUTSTATIC;
    int value = store ? operand(i, 0) : variables[i];
    int base = isStatic || value == NONE ? NONE : operand(i, store ? 1 : 0);
    // A static access of any type may initialize a class.
    if (isStatic || base != NONE) {
      int signature = facts.signature(field.name, field.desc);
      facts.access(method, store, base, value, field.owner, signature);
    }
  }

  private void call(int i, MethodInsnNode call) {
    int signature = facts.signature(call.name, call.desc);
    boolean isStatic = call.getOpcode() == INVOKESTATIC;
    int receiver = isStatic ? NONE : operand(i, Type.getArgumentCount(call.desc));
    Site site = new Site(method, calls, line, signature);
    int[] given = arguments(i, call.desc);
    facts.call(site, call.getOpcode(), call.owner, signature, receiver, variables[i], given);
  }

  /** The variables of the arguments that are references. */
  private int[] arguments(int i, String descriptor) {
    Type[] parameters = Type.getArgumentTypes(descriptor);
    int[] found = new int[parameters.length];
    int count = 0;
    for (int place = 0; place < parameters.length; place++) {
      if (Facts.isReference(parameters[place])) {
        found[count++] = operand(i, parameters.length - 1 - place);
      }
    }
    return Arrays.copyOf(found, count);
  }
}
