package jextant.agent.instrument;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import jextant.agent.profile.Probe;
import jextant.agent.profile.ProbedTypeTest;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Records the classes that meet a type test which may be one for an interface. */
final class TypeTestProbes extends MethodVisitor {
  private final OffsetReader reader;
  private final ProbeWriter probes;
  private final Map<Integer, ProbedTypeTest> planned;

  TypeTestProbes(
      MethodVisitor next,
      OffsetReader reader,
      ProbeWriter probes,
      Map<Integer, ProbedTypeTest> planned) {
    super(Opcodes.ASM9, next);
    this.reader = reader;
    this.probes = probes;
    this.planned = planned;
  }

  /** Returns the probes by their offsets, and adds each to {@code all} once. */
  static Map<Integer, ProbedTypeTest> plan(ClassScan owner, MethodScan code, List<Probe> all) {
    Map<Integer, ProbedTypeTest> planned = new HashMap<>();
    Map<String, ProbedTypeTest> shared = new LinkedHashMap<>();
    for (TypeTest test : code.typeTests) {
      if (owner.mayBeInterface(test.type)) {
        String key = test.isCast ? test.type : "?".concat(test.type);
        if (!shared.containsKey(key)) {
          shared.put(key, new ProbedTypeTest(test.isCast, test.type));
        }
        planned.put(test.offset, shared.get(key));
      }
    }
    all.addAll(shared.values());
    return planned;
  }

  @Override
  public void visitTypeInsn(int opcode, String type) {
    probe();
    super.visitTypeInsn(opcode, type);
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean isInterface) {
    probe();
    super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
  }

  private void probe() {
    ProbedTypeTest test = planned.get(reader.offset);
    if (test != null) {
      probes.classOf(test.slot);
    }
  }
}
