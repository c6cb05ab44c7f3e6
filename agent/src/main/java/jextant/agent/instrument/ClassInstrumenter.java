package jextant.agent.instrument;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import jextant.agent.metadata.ListedClass;
import jextant.agent.metadata.ListedMethod;
import jextant.agent.profile.ProbedMethod;
import jextant.agent.types.Loader;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassTooLargeException;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodTooLargeException;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Adds probes to one class. It adds no member, so reflection and serialization see no change. */
final class ClassInstrumenter {
  private final OffsetReader reader;
  private final boolean inJdk;
  private final boolean hasFrames;
  private final Map<String, MethodPlan> plans = new LinkedHashMap<>();

  /**
   * Methods that are not in {@code original} are another agent's, and get no probes. {@code listed}
   * is null unless the class is specialized.
   */
  ClassInstrumenter(
      OffsetReader reader,
      ClassScan loaded,
      ClassScan original,
      boolean inJdk,
      ListedClass listed,
      boolean guardsOnly,
      boolean allLoops) {
    this.reader = reader;
    this.inJdk = inJdk;
    // Before Java 6 the JVM ignores frames, and ASM refuses to copy any that a tool left behind.
    this.hasFrames = reader.version() >= Opcodes.V1_6;
    for (Map.Entry<String, MethodScan> method : loaded.methods.entrySet()) {
      String key = method.getKey();
      MethodScan onDisk = original.methods.get(key);
      ListedMethod rewritten = listed == null ? null : listed.methods.get(key);
      boolean isWanted =
          guardsOnly
              ? rewritten != null && !rewritten.tests.isEmpty()
              : listed == null || !listed.added.contains(key);
      if (onDisk != null && isWanted && !method.getValue().isEmptyFinalizer()) {
        plans.put(
            key,
            new MethodPlan(original, method.getValue(), onDisk, rewritten, guardsOnly, allLoops));
      }
    }
  }

  void nameLambdasIn(Loader loader) {
    for (MethodPlan plan : plans.values()) {
      plan.calls.nameLambdasIn(loader);
    }
  }

  /** Returns the class with as many probes as fit, or null if it has no room for any. */
  byte[] instrument() {
    while (true) {
      ClassWriter writer = new ClassWriter(reader, 0);
      if (shrink(write(writer))) {
        continue;
      }
      try {
        return writer.toByteArray();
      } catch (MethodTooLargeException tooLarge) {
        // Jumps that no longer reach are widened last, so this can come after the sizes were met.
        MethodPlan plan = plans.get(tooLarge.getMethodName() + tooLarge.getDescriptor());
        if (plan == null || !plan.shrink(tooLarge.getCodeSize())) {
          return giveUp();
        }
      } catch (ClassTooLargeException fullConstantPool) {
        return giveUp();
      }
    }
  }

  /** Returns what {@link #instrument} did to each method. */
  List<ProbedMethod> methods() {
    List<ProbedMethod> methods = new ArrayList<>();
    for (MethodPlan plan : plans.values()) {
      methods.add(plan.finish());
    }
    return methods;
  }

  private List<ProbeInserter> write(ClassWriter writer) {
    List<ProbeInserter> written = new ArrayList<>();
    reader.accept(
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] exceptions) {
            MethodVisitor next = super.visitMethod(access, name, descriptor, signature, exceptions);
            MethodPlan plan = plans.get(name + descriptor);
            if (plan == null || !plan.hasEntryProbe()) {
              return next;
            }
            ProbeWriter probes = new ProbeWriter(next, inJdk);
            ProbeInserter inserter = new ProbeInserter(next, probes, plan);
            written.add(inserter);
            MethodVisitor first = inserter;
            if (!plan.types.isEmpty()) {
              first = new TypeTestProbes(first, reader, probes, plan.types);
            }
            if (!plan.loops.isEmpty()) {
              first = new LoopProbes(first, reader, probes, plan.loops, hasFrames);
            }
            if (!plan.listed.firstCalls.isEmpty()) {
              first = new GuardProbes(first, reader, probes, plan);
            }
            return plan.listed.hasMarks()
                ? new InstructionProbes(first, probes, plan.listed)
                : first;
          }
        },
        hasFrames ? 0 : ClassReader.SKIP_FRAMES);
    return written;
  }

  private static boolean shrink(List<ProbeInserter> written) {
    boolean shrunk = false;
    for (ProbeInserter method : written) {
      shrunk |= method.plan.shrink(method.size());
    }
    return shrunk;
  }

  private byte[] giveUp() {
    for (MethodPlan plan : plans.values()) {
      plan.dropAll();
    }
    return null;
  }
}
