"""What the caller of the strict oracle may tell it: what to rely on, and where a call goes."""

import pytest

from jextant_analysis.effects import StrictOracle
from jextant_analysis.loads import Binding, Limits, find_loads
from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.linking.hierarchy import Hierarchy
from jextant_bytecode.linking.linker import Linker
from tests.support.jvm import javac

TILL, DRAWER = "shop/Till", "shop/Till$Drawer"


@pytest.fixture(scope="module")
def classes(shop):
    with open_class_path([shop[0]]) as found:
        yield found


def method(classes, name, owner=TILL):
    return next(each for each in classes[owner].methods.values() if each.name == name)


def obstacle(classes, name, *, owner=TILL, unstable=(), kept=(), binding=None):
    """Of the method's last load. `binding` is that of its first call."""
    linker, host = Linker(Hierarchy(classes)), method(classes, name, owner)
    oracle = StrictOracle(
        linker, lambda each: classes.is_input(each) and each not in unstable, kept
    )
    ssa = classes.ssa(host)
    limits = Limits(bindings={ssa.code.calls()[0].position: binding} if binding else {})
    load = find_loads(linker, host, ssa, oracle.within(host, ssa), limits).loads[-1]
    return None if load.is_redundant else load.obstacle.why


def test_the_code_of_a_class_that_may_change_is_unknown(classes):
    assert obstacle(classes, "bound") is None
    assert obstacle(classes, "bound", unstable={DRAWER}) == "may run unknown code"


def test_so_is_a_method_that_is_kept(classes):
    kept = {method(classes, "nothing", DRAWER)}
    assert obstacle(classes, "bound", kept=kept) == "may run unknown code"


def test_a_receiver_of_known_class_binds_the_calls_on_this_too(classes):
    greet = method(classes, "greet")
    assert obstacle(classes, "virtual") == "may run unknown code"
    assert obstacle(classes, "virtual", binding=Binding(greet)) == "may run unknown code"
    assert obstacle(classes, "virtual", binding=Binding(greet, TILL)) is None


def test_a_binding_does_not_unlock_a_kept_method(classes):
    greet = method(classes, "greet")
    found = obstacle(classes, "virtual", binding=Binding(greet, TILL), kept={greet})
    assert found == "may run unknown code"


PACKAGE_ACCESS = """%s class Base { static int count; %s }
class Heir extends Base {
    @Override void step() {}
    static int run() { Base heir = new Heir(); int n = count; heir.step(); return n + count; }
}"""


@pytest.mark.parametrize(
    ("modifiers", "declaration", "expected"),
    [
        ("public", "void step() { count++; }", "may run unknown code"),
        ("public", "abstract void step();", None),
        ("", "void step() { count++; }", None),
    ],
)
def test_a_class_of_another_loader_overrides_no_method_with_package_access(
    tmp_path, modifiers, declaration, expected
):
    source = PACKAGE_ACCESS % (f"{modifiers} abstract", declaration)
    with open_class_path([javac({"Base.java": source}, tmp_path / "classes")]) as classes:
        assert obstacle(classes, "run", owner="Heir") == expected


def test_a_class_file_before_java_17_seals_nothing(tmp_path):
    source = """public abstract sealed class Shape {
        static int count;
        abstract void grow();
        static int run(Shape shape) { int n = count; shape.grow(); return n + count; }
    }
    final class Dot extends Shape { void grow() {} }"""
    folder = javac({"Shape.java": source}, tmp_path / "classes")
    with open_class_path([folder]) as classes:
        assert obstacle(classes, "run", owner="Shape") is None
    content = (folder / "Shape.class").read_bytes()
    (folder / "Shape.class").write_bytes(content[:6] + (52).to_bytes(2) + content[8:])
    with open_class_path([folder]) as classes:
        assert obstacle(classes, "run", owner="Shape") == "may run unknown code"
