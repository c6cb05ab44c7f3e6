import pytest

from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.ir.ssa import Caught, Parameter, Phi
from jextant_bytecode.ir.structure import Structure
from tests.support.jvm import javac

SOURCE = """
class Flow {
    Object field;
    void self() { hashCode(); }
    static void afterWide(long a, double b, Object c) { c.hashCode(); }
    static void copied(Object a) { Object b = a; a = null; ((String) b).hashCode(); }
    static void unchangedInLoop(Object a, int n) { while (n-- > 0) a.hashCode(); }
    static void changedInLoop(Object a, Object b) { for (;; a = b) a.hashCode(); }
    static void sameOnBothPaths(Object a, boolean c) { (c ? a : a).hashCode(); }
    static void chosen(Object a, boolean c) { (c ? a : new Flow()).hashCode(); }
    void shuffled(Object a) { (field = a).hashCode(); }
    static void caught() { try { new Flow(); } catch (Error e) { e.hashCode(); } }
    static void inHandler(Object a, Object b) {
        try { new Flow(); a = b; new Flow(); } catch (Error e) { a.hashCode(); }
    }
}
"""


@pytest.fixture(scope="module")
def classes(tmp_path_factory):
    folder = javac({"Flow.java": SOURCE}, tmp_path_factory.mktemp("ssa") / "classes")
    with open_class_path([folder]) as found:
        yield found


def sources(ssa, value):
    value = ssa.without_casts(value)
    match value:
        case Phi(_, inputs):
            return set().union(*(sources(ssa, each) for each in inputs))
        case Parameter(number):
            return {number}
        case Caught():
            return {"caught"}
    return {ssa.code.items[value.position].op.name}


@pytest.mark.parametrize(
    ("name", "expected", "has_loop"),
    [
        ("self", {0}, False),
        ("afterWide", {2}, False),
        ("copied", {0}, False),
        ("unchangedInLoop", {0}, True),
        ("changedInLoop", {0, 1}, True),
        ("sameOnBothPaths", {0}, False),
        ("chosen", {0, "NEW"}, False),
        ("shuffled", {1}, False),
        ("caught", {"caught"}, False),
        ("inHandler", {0, 1}, False),
    ],
)
def test_a_receiver_leads_to_its_definitions(classes, name, expected, has_loop):
    (method,) = [each for each in classes["Flow"].methods.values() if each.name == name]
    ssa = classes.ssa(method)
    (call,) = ssa.code.virtual_calls()
    receiver = ssa.operands[call.position][0]
    assert sources(ssa, receiver) == expected
    assert isinstance(receiver, Phi) == (len(expected) > 1)
    assert bool(Structure(ssa.graph).loops) == has_loop
