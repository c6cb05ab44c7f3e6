import random
import subprocess
import sys
from dataclasses import replace

import pytest

from jextant_bytecode import bridge
from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.errors import InputError
from jextant_bytecode.ir.body import MethodBody
from jextant_bytecode.ir.instructions import Code, Frame, Local, Simple
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.printer import print_code
from jextant_bytecode.ir.size import size_of
from jextant_bytecode.linking.hierarchy import Hierarchy
from tests.support.jvm import class_path, javac, run_java

CONSTANTS = r"""
public class Constants {
    static { System.out.println("initialized"); }
    static int run() { return 1; }
    public static void main(String[] args) {
        System.out.println("a\0b\ud800c\ud83d\ude00".chars().boxed().toList());
        System.out.println(-0.0f + " " + Double.MIN_VALUE + " " + Long.MIN_VALUE + int[].class);
    }
}
"""


def without_frames(classes, info):
    """An edit that gives each method its own code, and leaves the frames to the bridge."""
    bodies = []
    for method in info.methods.values():
        if method.code_size:
            code = classes.code(method)
            code = replace(code, items=tuple(i for i in code.items if not isinstance(i, Frame)))
            bodies.append(MethodBody(method.access, method.name, method.descriptor, code))
    return bridge.ClassEdit(methods=tuple(bodies))


@pytest.fixture(scope="module")
def constants(tmp_path_factory):
    return javac({"Constants.java": CONSTANTS}, tmp_path_factory.mktemp("bridge") / "classes")


@pytest.mark.parametrize("jar", ["kotlin-stdlib.jar", "scala-library.jar", "asm.jar"])
def test_real_classes_keep_their_code_and_verify_with_computed_frames(libraries, jar):
    with open_class_path([libraries / jar]) as classes:
        hierarchy = Hierarchy(classes)
        for info in random.Random(1).sample(classes.input_classes, 35):
            edit = without_frames(classes, info)
            content = bridge.encode(classes.read(info.name), edit, hierarchy.common_supertype)
            assert bridge.verify(content, edit, classes.read) is None
            (after,) = bridge.describe([content])
            for key, method in info.methods.items():
                assert after.methods[key].code_hash == method.code_hash
                if method.code_size:
                    assert size_of(classes.code(method).items) >= method.code_size
                    assert classes.ssa(method)


def test_odd_constants_survive(constants, tmp_path):
    with open_class_path([constants]) as classes:
        edit = without_frames(classes, classes["Constants"])
        (tmp_path / "Constants.class").write_bytes(
            bridge.encode(classes.read("Constants"), edit, Hierarchy(classes).common_supertype)
        )
    output = run_java("-cp", class_path(tmp_path), "Constants").stdout
    assert "[97, 0, 98, 55296, 99, 55357, 56832]" in output
    assert output == run_java("-cp", constants, "Constants").stdout


@pytest.mark.parametrize(
    ("items", "problem"),
    [
        ([Simple(Op.ICONST_2), Simple(Op.IRETURN)], None),
        ([Simple(Op.ACONST_NULL), Simple(Op.IRETURN)], "Bad type on operand stack"),
        ([Local(Op.ILOAD, 0), Simple(Op.IRETURN)], "Bad local variable type"),
        ([Simple(Op.ICONST_2)], "falls through code end"),
    ],
)
def test_the_verifier_judges_new_code_and_runs_none(constants, capfd, items, problem):
    with open_class_path([constants]) as classes:
        edit = bridge.ClassEdit(methods=(MethodBody(8, "run", "()I", Code(tuple(items), 1)),))
        content = bridge.encode(
            classes.read("Constants"), edit, Hierarchy(classes).common_supertype
        )
        found = bridge.verify(content, edit, classes.read)
    assert found is None if problem is None else problem in found
    assert "initialized" not in capfd.readouterr().out


@pytest.mark.parametrize("keep", [0, 3, 9, 60, -20])
def test_a_truncated_class_is_named(constants, tmp_path, keep):
    (tmp_path / "Constants.class").write_bytes((constants / "Constants.class").read_bytes()[:keep])
    with pytest.raises(InputError, match=r"Constants\.class: "), open_class_path([tmp_path]):
        pass


def test_the_first_archive_wins_and_the_jdk_owns_its_packages(constants, tmp_path):
    other = javac({"Constants.java": "class Constants { void other() {} }"}, tmp_path / "other")
    (other / "java/lang").mkdir(parents=True)
    (other / "java/lang/String.class").write_bytes(b"never read")
    with open_class_path([other, constants]) as classes:
        assert ("other", "()V") in classes["Constants"].methods
        assert ("length", "()I") in classes["java/lang/String"].methods
        assert classes.find("Missing") is None


def test_a_jvm_that_the_caller_started_is_reused(constants):
    script = f"""
import jpype, pathlib
from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.jdk import find_jdk
jpype.startJVM("-Xmx128m", "-Downer=caller", jvmpath=str(find_jdk().library))
with open_class_path([pathlib.Path({str(constants)!r})]) as classes:
    print(classes["Constants"].source_file, jpype.JClass("java.lang.System").getProperty("owner"))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=120)
    assert done.stdout == b"Constants.java caller\n", done.stderr


def test_the_printer_shows_lines_labels_and_handlers(tmp_path):
    source = """class P { static int f(String s) {
        try { return s == null ? -1 : s.length(); }
        catch (Error e) { return 300; } } }"""
    with open_class_path([javac({"P.java": source}, tmp_path / "classes")]) as classes:
        text = print_code(classes.code(classes["P"].methods["f", "(Ljava/lang/String;)I"]))
    assert [" ".join(line.split()) for line in text.splitlines()] == [
        *("L0:", "2 aload 0", "ifnonnull L1", "iconst_m1", "goto L2"),
        *("L1:", "aload 0", "invokevirtual java/lang/String.length()I", "L2:", "ireturn"),
        *("L3:", "3 astore 1", "sipush 300", "ireturn"),
        "catch java/lang/Error from L0 to L2 at L3",
    ]
