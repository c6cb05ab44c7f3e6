package jextant.bridge;

import static jextant.bridge.Facts.NONE;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import jextant.bridge.Facts.Site;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;

/**
 * Writes the {@code invokedynamic} instructions of one method as the code that the JDK's bootstrap
 * methods make for them. Any other becomes a call of its bootstrap method, with that opcode.
 */
final class DynamicCalls implements Opcodes {
  private static final String OBJECT = "java/lang/Object";
  private static final Map<String, String> OBJECT_METHODS =
      Map.of(
          "toString", "()Ljava/lang/String;", "hashCode", "()I", "equals", "(Ljava/lang/Object;)Z");

  private final Facts facts;
  private final String lambdaPrefix;
  private final List<LambdaFacts> lambdas;

  /** A lambda's class goes to {@code lambdas}, to be written after the current class. */
  DynamicCalls(Facts facts, String lambdaPrefix, List<LambdaFacts> lambdas) {
    this.facts = facts;
    this.lambdaPrefix = lambdaPrefix;
    this.lambdas = lambdas;
  }

  void invoke(Site site, InvokeDynamicInsnNode call, int[] arguments, int result) {
    switch (call.bsm.getOwner()) {
      case "java/lang/invoke/LambdaMetafactory" -> {
        String name = lambdaPrefix + site.index();
        facts.copy(facts.allocate(site.method(), name), result);
        lambdas.add(new LambdaFacts(facts, name, call, arguments, site.line()));
      }
      case "java/lang/invoke/StringConcatFactory" -> concatenate(site, call, arguments, result);
      case "java/lang/runtime/ObjectMethods" -> visitComponents(site, call, arguments, result);
      case "java/lang/runtime/SwitchBootstraps" -> {}
      default -> link(site, call.bsm, call.bsmArgs, result);
    }
  }

  /** Writes what an {@code ldc} may call. */
  void load(Site site, Object constant, int result) {
    if (constant instanceof ConstantDynamic computed) {
      Object[] arguments = new Object[computed.getBootstrapMethodArgumentCount()];
      Arrays.setAll(arguments, computed::getBootstrapMethodArgument);
      link(site, computed.getBootstrapMethod(), arguments, result);
    } else if (constant instanceof Handle handle && handle.getTag() >= H_INVOKEVIRTUAL) {
      link(site, handle, new Object[0], result);
    }
  }

  private void link(Site site, Handle bootstrap, Object[] arguments, int result) {
    int signature = facts.signature(bootstrap.getName(), bootstrap.getDesc());
    facts.call(site, INVOKEDYNAMIC, bootstrap.getOwner(), signature, NONE, result);
    for (Object argument : arguments) {
      load(site, argument, NONE);
    }
  }

  private void concatenate(Site site, InvokeDynamicInsnNode call, int[] arguments, int result) {
    facts.copy(facts.allocate(site.method(), "java/lang/String"), result);
    int place = 0;
    for (Type type : Type.getArgumentTypes(call.desc)) {
      int argument = Facts.isReference(type) ? arguments[place++] : NONE;
      if (argument != NONE && !type.getInternalName().equals("java/lang/String")) {
        callOnObject(site, "toString", argument);
      }
    }
  }

  /** A record's {@code toString}, {@code hashCode} or {@code equals} calls that of each part. */
  private void visitComponents(Site site, InvokeDynamicInsnNode call, int[] arguments, int result) {
    if (result != NONE) {
      facts.copy(facts.allocate(site.method(), "java/lang/String"), result);
    }
    for (Object constant : call.bsmArgs) {
      if (constant instanceof Handle getter && getter.getDesc().length() > 1) {
        int[] parts = Arrays.stream(arguments).map(each -> part(site, each, getter)).toArray();
        callOnObject(site, call.name, parts[0], Arrays.copyOfRange(parts, 1, parts.length));
      }
    }
  }

  private int part(Site site, int whole, Handle getter) {
    int part = facts.variable(site.method(), Type.getType(getter.getDesc()).getInternalName());
    int signature = facts.signature(getter.getName(), getter.getDesc());
    facts.access(site.method(), false, whole, part, getter.getOwner(), signature);
    return part;
  }

  private void callOnObject(Site site, String name, int receiver, int... arguments) {
    int signature = facts.signature(name, OBJECT_METHODS.get(name));
    facts.call(site, INVOKEVIRTUAL, OBJECT, signature, receiver, NONE, arguments);
  }
}
