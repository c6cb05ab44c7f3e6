package jextant.bridge;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import jextant.bridge.Facts.Declared;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;

/** Turns class files into {@link Facts}. Classes are parsed in parallel, and written in order. */
final class ClassFacts {
  private static final int BATCH = 64;
  private static final String DAMAGED = "the class file is truncated or damaged";

  private final ClassNode node = new ClassNode();
  private final Map<MethodNode, Definitions> definitions = new HashMap<>();
  private String damage;

  /** {@code options} are those of {@link ClassReader}. */
  static byte[] of(List<String> names, IntFunction<byte[]> read, int options) {
    Facts facts = new Facts();
    for (int start = 0; start < names.size(); start += BATCH) {
      List<ClassFacts> parsed =
          IntStream.range(start, Math.min(start + BATCH, names.size()))
              .parallel()
              .mapToObj(i -> new ClassFacts(read.apply(i), options))
              .toList();
      for (int i = 0; i < parsed.size(); i++) {
        parsed.get(i).write(names.get(start + i), facts);
      }
    }
    return facts.toBytes();
  }

  private ClassFacts(byte[] bytes, int options) {
    if (bytes.length < 10 || ByteBuffer.wrap(bytes).getInt() != 0xCAFEBABE) {
      damage = "it is not a class file";
      return;
    }
    try {
      ClassFiles.open(bytes).accept(node, options | ClassReader.SKIP_FRAMES);
      for (MethodNode method : node.methods) {
        if (method.instructions.size() > 0) {
          definitions.put(method, new Definitions(node.name, method));
        }
      }
    } catch (AnalyzerException | RuntimeException | AssertionError | VirtualMachineError failure) {
      // ASM trusts the lengths and indexes in a file, so damage can show as any of these.
      damage = DAMAGED;
    }
  }

  private void write(String name, Facts facts) {
    try {
      // A class file in the wrong folder is a mere resource: the JVM will not load it.
      if (damage == null && name.equals(node.name)) {
        facts.atomically(() -> write(facts));
      }
    } catch (RuntimeException | AssertionError | StackOverflowError failure) {
      damage = DAMAGED;
    }
    if (damage != null) {
      facts.damaged.add(facts.symbol(name), facts.symbol(damage));
    }
  }

  private void write(Facts facts) {
    if (node.module != null) {
      writeServices(facts);
      return;
    }
    int row = facts.declareClass(node.name, node.superName, node.access & 0xffff, node.sourceFile);
    node.interfaces.forEach(name -> facts.interfaces.add(row, facts.type(name)));
    if (node.permittedSubclasses != null) {
      node.permittedSubclasses.forEach(name -> facts.permitted.add(row, facts.type(name)));
    }
    node.fields.forEach(field -> facts.declareField(field.access, field.name, field.desc));
    List<LambdaFacts> lambdas = new ArrayList<>();
    Map<String, Integer> overloads = new HashMap<>();
    for (MethodNode method : node.methods) {
      Declared declared = facts.declareMethod(node.name, method.access, method.name, method.desc);
      int overload = overloads.merge(method.name, 1, Integer::sum);
      if (definitions.containsKey(method)) {
        // The agent gives a lambda the same name.
        String unique = overload == 1 ? method.name : method.name + "~" + overload;
        String prefix = node.name + "$$Lambda$" + unique + "#";
        DynamicCalls dynamic = new DynamicCalls(facts, prefix, lambdas);
        new MethodFacts(facts, dynamic, method, definitions.get(method), declared).write(node.name);
      }
    }
    lambdas.forEach(LambdaFacts::write);
  }

  private void writeServices(Facts facts) {
    if (node.module.provides != null) {
      for (var service : node.module.provides) {
        for (String provider : service.providers) {
          facts.services.add(facts.symbol(service.service), facts.symbol(provider));
        }
      }
    }
  }
}
