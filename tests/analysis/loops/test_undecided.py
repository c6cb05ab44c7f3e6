"""What the analysis cannot decide is unknown, and has a reason."""

import pytest

from jextant_analysis.loops import WorkBudget, analyze_loops
from jextant_bytecode import bridge
from jextant_bytecode.classes import PUBLIC, STATIC
from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.ir import instructions as ir
from jextant_bytecode.ir.body import MethodBody
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.linking.hierarchy import Hierarchy
from tests.support.jvm import javac, run_java

MIXING = "h ^= h >>> 7;" * 100
NESTING = "".join(f"for (int i{n} = 0; i{n} < n; i{n}++) " for n in range(40))
SOURCE = f"""
public class Main {{
  public static void tangled(int[] a, int i) {{}}
  public static void caller(int n) {{
    int[][] a = new int[n][2];
    for (int i = 0; i < n; i++) tangled(a[i], i & 1);
  }}
  public static void rows(int n) {{
    double[][] a = {{ {"new double[1], " * 6} }};
    for (int i = 0; i < 6; i++) a[i][0] = 1;
  }}
  public static void hashed() {{
    for (int i = 0; ; i++) {{ int h = i; {MIXING} if (h == 0) break; }}
  }}
  public static void nested(int n) {{ {NESTING} n += 0; }}
  public static void main(String[] args) {{ caller(2); }}
}}"""


def tangled():
    """Clears `a` from `i` on. It enters its loop at the test if `i` is 0, else at the store."""
    store, test = ir.Label(0), ir.Label(1)
    a, i = ir.Local(Op.ALOAD, 0), ir.Local(Op.ILOAD, 1)
    items = (
        *(i, ir.Jump(Op.IFEQ, test)),
        *(store, a, i, ir.Simple(Op.ICONST_0), ir.Simple(Op.IASTORE), ir.Increment(1, 1)),
        *(test, i, a, ir.Simple(Op.ARRAYLENGTH), ir.Jump(Op.IF_ICMPLT, store)),
        ir.Simple(Op.RETURN),
    )
    return MethodBody(PUBLIC | STATIC, "tangled", "([II)V", ir.Code(items, 2))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = javac({"Main.java": SOURCE}, tmp_path_factory.mktemp("undecided") / "classes")
    with open_class_path([folder]) as classes:
        edit, join = bridge.ClassEdit(methods=(tangled(),)), Hierarchy(classes).common_supertype
        content = bridge.encode(classes.read("Main"), edit, join)
    (folder / "Main.class").write_bytes(content)
    run_java("-cp", folder, "Main")
    return folder


def by_method(folder, **limits):
    with open_class_path([folder]) as classes:
        loops = analyze_loops(classes, budget=WorkBudget(**limits)).loops
    return {each.method.name: each for each in loops if each.ordinal == 0}


@pytest.fixture(scope="module")
def loops(folder):
    return by_method(folder, steps=5000)


def assert_unknown(loop, reason):
    assert (loop.unknown, loop.parallel, loop.exception_free) == (True, False, False)
    assert loop.reason.startswith("unknown: ") and reason in loop.reason


def test_irreducible_flow(loops):
    assert_unknown(loops["tangled"], "irreducible")
    assert_unknown(loops["caller"], "Main.tangled, which is not followed")


def test_a_passed_budget(folder, loops):
    assert loops["rows"].parallel and loops["rows"].exception_free
    assert_unknown(by_method(folder, steps=20)["rows"], "past the analysis budget")


def test_a_capped_mapping_no_longer_tells_rows_apart(folder):
    assert not by_method(folder, steps=5000, names=3)["rows"].parallel


def test_a_very_deep_nest_ends(loops):
    assert_unknown(loops["nested"], "")


def test_a_long_chain_of_arithmetic_ends(loops):
    assert loops["hashed"].exception_free
