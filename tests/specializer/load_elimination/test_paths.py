"""No field is read on a path where the original did not read it. A weaver would notice."""

from dataclasses import replace

import pytest

from jextant_bytecode import bridge
from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.ir.body import MethodBody
from jextant_bytecode.ir.instructions import FieldAccess, Invoke
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.linking.hierarchy import Hierarchy
from tests.support.jvm import class_path, run_java
from tests.support.programs import build, train

SOURCE = """
public class Main {
  static int reads;
  static int shared = 3;
  int rate = 2;

  static void noteRead() { reads++; }

  int sumOwn(int turns, boolean wanted) {
    int sum = 0;
    for (int i = 0; i < turns; i++) sum += i * rate;
    return sum;
  }

  static int sumShared(int turns, boolean wanted) {
    int sum = 0;
    for (int i = 0; i < turns; i++) sum += i * shared;
    return sum;
  }

  int sumSometimes(int turns, boolean wanted) {
    int sum = 0;
    for (int i = 0; i < turns; i++) sum += wanted ? rate : i;
    return sum;
  }

  int sumNested(int turns, boolean wanted) {
    int sum = 0;
    for (int i = 0; i < 3; i++) for (int j = 0; j < turns; j++) sum += j * rate;
    return sum;
  }

  int reads(int turns, boolean wanted) {
    reads = 0;
    sumOwn(turns, wanted);
    sumShared(turns, wanted);
    sumNested(turns, wanted);
    sumSometimes(turns, wanted);
    return reads;
  }

  public static void main(String[] args) {
    Main one = new Main();
    for (int i = 0; i < 3000; i++) one.reads(10, true);
    System.out.println(one.reads(0, true) + " " + one.reads(1, false) + " " + one.reads(10, false));
  }
}
"""
NOTE_READ = Invoke(Op.INVOKESTATIC, "Main", "noteRead", "()V")


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    folder = tmp_path_factory.mktemp("paths")
    return train("Main", [build(SOURCE, folder)], folder)


def reads(jars, folder, jdk):
    """Runs the program with advice before each read of a field in the `sum` methods."""
    with open_class_path(jars) as classes:
        bodies = []
        for method in classes["Main"].methods.values():
            if method.name.startswith("sum"):
                code, items = classes.code(method), []
                for item in code.items:
                    items += [NOTE_READ, item] if isinstance(item, FieldAccess) else [item]
                woven = replace(code, items=tuple(items))
                bodies.append(MethodBody(method.access, method.name, method.descriptor, woven))
        edit, join = bridge.ClassEdit((), tuple(bodies)), Hierarchy(classes).common_supertype
        (folder / "Main.class").write_bytes(bridge.encode(classes.read("Main"), edit, join))
    return run_java("-cp", class_path(folder, *jars), "Main", jdk=jdk).stdout.split()


@pytest.mark.parametrize("stress", [False, True])
def test_a_loop_reads_no_field_before_its_first_iteration_does(program, tmp_path, jdk, stress):
    result = program.specialize(tmp_path / "out", only_loads=True, stress=stress)

    assert reads(program.jars, tmp_path, jdk) == ["0", "5", "50"]
    assert reads(result.files, tmp_path, jdk) == ["0", "5", "5"]
