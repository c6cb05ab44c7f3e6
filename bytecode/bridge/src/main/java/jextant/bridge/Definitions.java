package jextant.bridge;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicInterpreter;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/**
 * Finds the definitions that reach each reference on the operand stack. A definition is a number:
 * the place of an instruction; after those, of an exception handler; after those, of a parameter's
 * slot.
 */
final class Definitions extends BasicInterpreter {
  private static final Reference NULL = new Reference();

  private final MethodNode method;
  private final InsnList code;
  private final Reference[] defined;
  private final String[] declaredTypes;
  private final Frame<BasicValue>[] frames;

  /** A reference, with its definitions in ascending order. */
  static final class Reference extends BasicValue {
    final int[] definitions;

    Reference(int... definitions) {
      super(REFERENCE_VALUE.getType());
      this.definitions = definitions;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Reference that && Arrays.equals(definitions, that.definitions);
    }

    @Override
    public int hashCode() {
      return Arrays.hashCode(definitions);
    }
  }

  Definitions(String owner, MethodNode method) throws AnalyzerException {
    super(Opcodes.ASM9);
    this.method = method;
    code = method.instructions;
    defined = new Reference[firstParameter() + method.maxLocals];
    declaredTypes = new String[code.size()];
    if (method.localVariables != null) {
      method.localVariables.forEach(this::noteStores);
    }
    frames = new Analyzer<>(this).analyze(owner, method);
  }

  int count() {
    return defined.length;
  }

  int firstHandler() {
    return code.size();
  }

  int firstParameter() {
    return firstHandler() + method.tryCatchBlocks.size();
  }

  boolean isReachable(int instruction) {
    return frames[instruction] != null;
  }

  /** The type that the debug information gives the variable that an instruction stores to. */
  String declaredType(int instruction) {
    return declaredTypes[instruction];
  }

  /** What is {@code depth} values below the top of the stack. A primitive has no definitions. */
  Reference operand(int instruction, int depth) {
    Frame<BasicValue> frame = frames[instruction];
    return frame.getStack(frame.getStackSize() - 1 - depth) instanceof Reference found
        ? found
        : NULL;
  }

  private void noteStores(LocalVariableNode local) {
    // A variable's range starts after its first store.
    int end = local.desc.length() > 1 ? code.indexOf(local.end) : 0;
    for (int i = Math.max(code.indexOf(local.start) - 1, 0); i < end; i++) {
      if (code.get(i) instanceof VarInsnNode store
          && store.getOpcode() == ASTORE
          && store.var == local.index) {
        declaredTypes[i] = Facts.nameOf(Type.getType(local.desc));
      }
    }
  }

  private BasicValue define(int definition, BasicValue value) {
    if (value == null || !value.isReference()) {
      return value;
    }
    if (defined[definition] == null) {
      defined[definition] = new Reference(definition);
    }
    return defined[definition];
  }

  @Override
  public BasicValue newParameterValue(boolean isInstanceMethod, int local, Type type) {
    return define(firstParameter() + local, newValue(type));
  }

  @Override
  public BasicValue newExceptionValue(TryCatchBlockNode block, Frame<BasicValue> at, Type type) {
    return define(firstHandler() + method.tryCatchBlocks.indexOf(block), newValue(type));
  }

  @Override
  public BasicValue newOperation(AbstractInsnNode node) throws AnalyzerException {
    return node.getOpcode() == ACONST_NULL
        ? NULL
        : define(code.indexOf(node), super.newOperation(node));
  }

  @Override
  public BasicValue copyOperation(AbstractInsnNode node, BasicValue value) {
    int place = code.indexOf(node);
    return declaredTypes[place] == null ? value : define(place, value);
  }

  @Override
  public BasicValue unaryOperation(AbstractInsnNode node, BasicValue value)
      throws AnalyzerException {
    return define(code.indexOf(node), super.unaryOperation(node, value));
  }

  @Override
  public BasicValue binaryOperation(AbstractInsnNode node, BasicValue left, BasicValue right)
      throws AnalyzerException {
    return define(code.indexOf(node), super.binaryOperation(node, left, right));
  }

  @Override
  public BasicValue naryOperation(AbstractInsnNode node, List<? extends BasicValue> values)
      throws AnalyzerException {
    return define(code.indexOf(node), super.naryOperation(node, values));
  }

  @Override
  public BasicValue merge(BasicValue known, BasicValue other) {
    if (known == other) {
      return known;
    }
    if (!(known instanceof Reference left && other instanceof Reference right)) {
      return BasicValue.UNINITIALIZED_VALUE;
    }
    for (int definition : right.definitions) {
      if (Arrays.binarySearch(left.definitions, definition) < 0) {
        IntStream all =
            IntStream.concat(IntStream.of(left.definitions), IntStream.of(right.definitions));
        return new Reference(all.sorted().distinct().toArray());
      }
    }
    return known;
  }
}
