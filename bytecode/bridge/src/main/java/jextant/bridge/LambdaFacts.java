package jextant.bridge;

import static jextant.bridge.Facts.NONE;

import java.lang.invoke.LambdaMetafactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import jextant.bridge.Facts.Declared;
import jextant.bridge.Facts.Site;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;

/** The class of a lambda or method reference. {@code captured} are variables of its creator. */
record LambdaFacts(Facts facts, String name, InvokeDynamicInsnNode call, int[] captured, int line)
    implements Opcodes {
  /** A flag beyond those of class files. */
  private static final int LAMBDA = 1 << 24;

  private static final String[] BOXES = {
    null, "Boolean", "Character", "Byte", "Short", "Integer", "Float", "Long", "Double"
  };

  void write() {
    int row = facts.declareClass(name, "java/lang/Object", ACC_FINAL | LAMBDA, null);
    Set<String> interfaces = new LinkedHashSet<>();
    Set<String> descriptors = new LinkedHashSet<>();
    interfaces.add(Type.getReturnType(call.desc).getInternalName());
    descriptors.add(call.bsmArgs[0].toString());
    if (call.bsmArgs.length > 3
        && ((int) call.bsmArgs[3] & LambdaMetafactory.FLAG_SERIALIZABLE) != 0) {
      interfaces.add("java/io/Serializable");
    }
    for (int i = 4; i < call.bsmArgs.length; i++) {
      if (call.bsmArgs[i] instanceof Type type && type.getSort() == Type.METHOD) {
        descriptors.add(type.getDescriptor());
      } else if (call.bsmArgs[i] instanceof Type marker) {
        interfaces.add(marker.getInternalName());
      }
    }
    interfaces.forEach(each -> facts.interfaces.add(row, facts.type(each)));
    descriptors.forEach(this::writeMethod);
  }

  private void writeMethod(String descriptor) {
    Declared declared = facts.declareMethod(name, ACC_PUBLIC, call.name, descriptor);
    int method = declared.method();
    Handle body = (Handle) call.bsmArgs[1];
    List<Integer> values = new ArrayList<>();
    int place = 0;
    for (Type type : Type.getArgumentTypes(call.desc)) {
      values.add(convert(method, type, Facts.isReference(type) ? captured[place++] : NONE));
    }
    Type[] erased = Type.getArgumentTypes(descriptor);
    Type[] instantiated = ((Type) call.bsmArgs[2]).getArgumentTypes();
    int parameter = declared.frame() + 2;
    for (int i = 0; i < erased.length; i++) {
      values.add(
          convert(method, instantiated[i], Facts.isReference(erased[i]) ? parameter++ : NONE));
    }

    int result = Facts.isReference(Type.getReturnType(descriptor)) ? declared.frame() : NONE;
    Type returned = Type.getReturnType(body.getDesc());
    int receiver = NONE;
    if (body.getTag() == H_NEWINVOKESPECIAL) {
      receiver = facts.allocate(method, body.getOwner());
      facts.copy(receiver, result);
    } else if (body.getTag() != H_INVOKESTATIC) {
      receiver = values.remove(0);
    }
    if (!Facts.isReference(returned)) {
      if (result != NONE && returned != Type.VOID_TYPE) {
        facts.copy(box(method, returned), result);
      }
      result = NONE;
    }
    Type[] wanted = Type.getArgumentTypes(body.getDesc());
    int[] given = new int[wanted.length];
    int count = 0;
    for (int i = 0; i < wanted.length; i++) {
      if (Facts.isReference(wanted[i])) {
        int value = values.get(i);
        given[count++] = value < NONE ? box(method, NONE - value) : value;
      }
    }
    int signature = facts.signature(body.getName(), body.getDesc());
    Site site = new Site(method, 0, line, signature);
    given = Arrays.copyOf(given, count);
    facts.call(site, opcode(body), body.getOwner(), signature, receiver, result, given);
  }

  /** A reference is cast. A primitive gives its sort below {@code NONE}, in case it is boxed. */
  private int convert(int method, Type type, int variable) {
    if (!Facts.isReference(type)) {
      return NONE - type.getSort();
    }
    int cast = facts.variable(method, type.getInternalName());
    facts.copy(variable, cast);
    return cast;
  }

  private int box(int method, Type primitive) {
    return box(method, primitive.getSort());
  }

  private int box(int method, int sort) {
    return facts.allocate(method, "java/lang/" + BOXES[sort]);
  }

  private static int opcode(Handle body) {
    return switch (body.getTag()) {
      case H_INVOKESTATIC -> INVOKESTATIC;
      case H_INVOKEVIRTUAL -> INVOKEVIRTUAL;
      case H_INVOKEINTERFACE -> INVOKEINTERFACE;
      default -> INVOKESPECIAL;
    };
  }
}
