package jextant.agent.instrument;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import jextant.agent.identity.CodeHash;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** The facts about a method's code that placing its probes needs. */
final class MethodScan extends MethodVisitor {
  static final int JUMP_SIZE = 3;

  final String name;
  final String descriptor;

  /** The name, with {@code ~2}, {@code ~3} and so on for the later overloads. */
  final String uniqueName;

  final CodeHash hash = new CodeHash(this);
  final List<Call> calls = new ArrayList<>();

  final List<TypeTest> typeTests = new ArrayList<>();

  /** By their start. */
  final Map<Integer, Loop> loops = new TreeMap<>();

  final boolean isStatic;

  /** Whether nothing is stored in local 0. */
  boolean keepsFirstLocal = true;

  /** How many instructions compare two references. */
  int compares;

  /** The offsets of the {@code pop} instructions. */
  final BitSet pops = new BitSet();

  int maxStack;
  int maxLocals;

  /** The length of the code, taking its last instruction for one byte. */
  int size;

  private final OffsetReader reader;

  /** Pairs of an offset and its line, and of a forward {@code goto} and its target. */
  private final List<int[]> lines = new ArrayList<>();

  private final List<int[]> gotos = new ArrayList<>();
  private int line = -1;

  /** The offset of the first fast-path helper call before the next type test, or -1. */
  private int helperCall = -1;

  /** From a fast-path helper call to the next {@code goto}, a cast only copies the original one. */
  private boolean inFastPath;

  MethodScan(OffsetReader reader, int access, String name, String descriptor, int overload) {
    super(Opcodes.ASM9);
    this.reader = reader;
    this.name = name;
    this.descriptor = descriptor;
    this.uniqueName = overload == 1 ? name : name + "~" + overload;
    this.isStatic = (access & Opcodes.ACC_STATIC) != 0;
  }

  /**
   * Returns the index in {@code original} of each call, or -1 for one that another agent added.
   * Returns null if some of the original calls are gone: then this is other code.
   */
  int[] indexesIn(MethodScan original) {
    int[] indexes = new int[calls.size()];
    Arrays.fill(indexes, -1);
    int next = 0;
    for (int i = 0; i < indexes.length && next < original.calls.size(); i++) {
      if (original == this || calls.get(i).isSameAs(original.calls.get(next))) {
        indexes[i] = next++;
      }
    }
    return next == original.calls.size() ? indexes : null;
  }

  static boolean comparesReferences(int opcode) {
    return opcode == Opcodes.IF_ACMPEQ || opcode == Opcodes.IF_ACMPNE;
  }

  /** HotSpot does not finalize an object whose finalizer is a bare {@code return}. */
  boolean isEmptyFinalizer() {
    return size == 1 && name.equals("finalize") && descriptor.equals("()V");
  }

  @Override
  public void visitLineNumber(int number, Label start) {
    line = number;
    lines.add(new int[] {reader.offset, number});
  }

  @Override
  public void visitInsn(int opcode) {
    if (opcode == Opcodes.POP) {
      pops.set(reader.offset);
    }
  }

  @Override
  public void visitVarInsn(int opcode, int local) {
    keepsFirstLocal &= local != 0 || opcode == Opcodes.ALOAD;
  }

  @Override
  public void visitTypeInsn(int opcode, String type) {
    if (!inFastPath && (opcode == Opcodes.CHECKCAST || opcode == Opcodes.INSTANCEOF)) {
      int offset = helperCall < 0 ? reader.offset : helperCall;
      typeTests.add(new TypeTest(opcode == Opcodes.CHECKCAST, type, offset));
      helperCall = -1;
    }
  }

  @Override
  public void visitJumpInsn(int opcode, Label label) {
    compares += comparesReferences(opcode) ? 1 : 0;
    inFastPath &= opcode != Opcodes.GOTO;
    int target = OffsetReader.offsetOf(label);
    if (target <= reader.offset && opcode != Opcodes.JSR) {
      loops.putIfAbsent(target, new Loop(target));
      loops.get(target).end = reader.offset;
    } else if (opcode == Opcodes.GOTO) {
      gotos.add(new int[] {reader.offset, target});
    }
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String callee, String calleeDescriptor, boolean isInterface) {
    calls.add(new Call(opcode, owner, callee, calleeDescriptor, line, reader.offset, null));
    inFastPath |= callee.startsWith(TypeTest.FAST_PATH_HELPER);
    if (helperCall < 0 && (inFastPath || callee.startsWith(TypeTest.BARE_FAST_PATH_HELPER))) {
      helperCall = reader.offset;
    }
  }

  @Override
  public void visitInvokeDynamicInsn(
      String callee, String calleeDescriptor, Handle bootstrap, Object... arguments) {
    String owner = bootstrap.getOwner();
    boolean isLambda =
        owner.equals("java/lang/invoke/LambdaMetafactory")
            && arguments.length > 1
            && arguments[1] instanceof Handle;
    Handle body = isLambda ? (Handle) arguments[1] : null;
    calls.add(
        new Call(
            Opcodes.INVOKEDYNAMIC, owner, callee, calleeDescriptor, line, reader.offset, body));
  }

  @Override
  public void visitMaxs(int stack, int locals) {
    maxStack = stack;
    maxLocals = locals;
    size = reader.offset + 1;
    if (!loops.isEmpty()) {
      describeLoops();
    }
  }

  private void describeLoops() {
    for (Loop loop : loops.values()) {
      for (int[] start : lines) {
        loop.line = start[0] <= loop.start ? start[1] : loop.line;
      }
    }
    for (int[] jump : gotos) {
      Loop loop = loops.get(jump[0] + JUMP_SIZE);
      if (loop != null && loop.start < jump[1] && jump[1] <= loop.end) {
        loop.entryJump = jump[0];
      }
    }
  }
}
