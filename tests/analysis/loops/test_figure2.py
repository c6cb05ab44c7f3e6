"""A loop that fills an array with new objects has the mappings of the paper's Table 1.

A call of `Probe.at` marks each program point. The mappings there are read for every `n`, `i` and
`x` up to a small size, and held against the table's formulas.
"""

from itertools import product

import pytest

from jextant_analysis.loops import WorkBudget
from jextant_analysis.loops.heap.loads import load
from jextant_analysis.loops.heap.state import REFERENCES, HeapLocation
from jextant_analysis.loops.integers.linear import ONE, equal, number
from jextant_analysis.loops.interpreter import blocks
from jextant_analysis.loops.interpreter.roots import Interpreter
from jextant_analysis.loops.program import InputCode
from jextant_analysis.loops.world import World
from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.ir.opcodes import Op
from tests.support.jvm import javac

SOURCE = """
class Complex {}
class Probe { static void at(int point, int n, int i, Complex[] a, Complex b) {} }
class Figure {
  static void build(int n) {
    Complex b = null;
    Complex[] a = new Complex[n];
    Probe.at(1, n, 0, a, b);
    for (int i = 0; i < n; i++) {
      Probe.at(2, n, i, a, b);
      b = new Complex();
      Probe.at(3, n, i, a, b);
      a[i] = b;
      Probe.at(4, n, i, a, b);
    }
    Probe.at(5, n, 0, a, b);
  }
}"""
SIZE = 4
NULL = "null"

# By pass and point: b, and a[x] beside null. An object of `new Complex()` is its iteration.
# The table has "any earlier iteration" for b at point 2, where the one just before is found.
TABLE = {
    (1, 1): (lambda n, i: {NULL}, lambda n, i, x: False),
    (1, 2): (lambda n, i: {NULL}, lambda n, i, x: False),
    (1, 3): (lambda n, i: {i}, lambda n, i, x: False),
    (1, 4): (lambda n, i: {i}, lambda n, i, x: x == i),
    (2, 2): (lambda n, i: {NULL, i - 1} - {-1}, lambda n, i, x: x < i),
    (2, 3): (lambda n, i: {i}, lambda n, i, x: x < i),
    (2, 4): (lambda n, i: {i}, lambda n, i, x: x <= i),
    (1, 5): (lambda n, i: {NULL, n - 1}, lambda n, i, x: 0 <= x <= n - 1),
}


def objects(memory, state, ref):
    allows = memory.solver.allows
    found = {NULL} if allows(state.facts, equal(ref.null, ONE)) else set()
    for target, iteration in product(ref.targets, range(-1, SIZE + 1)):
        assert target.site.type == "Complex"
        if allows(state.facts, target.guard | equal(target.vector[0], number(iteration))):
            found.add(iteration)
    return found


def read(step, n, i, a, b):
    """Yields b, and a[x] without and with the kills of section 6."""
    memory = step.memory
    for size, x in product(range(1, SIZE + 1), range(SIZE)):
        for iteration in range(size) if i.terms else [0]:
            if x < size:
                state = step.state.copy()
                state.assume(equal(n, number(size)) | equal(i, number(iteration)))
                weak = state.copy()
                weak.heap = {
                    k: tuple(w._replace(must=False) for w in v) for k, v in weak.heap.items()
                }
                element = HeapLocation(a, REFERENCES, number(x))
                held = [(each, load(memory, each, element)) for each in (weak, state)]
                yield (size, iteration, x), [objects(memory, *each) for each in ((state, b), *held)]


@pytest.fixture(scope="module")
def mappings(tmp_path_factory):
    found = {}

    def probe(step, _, operands):
        point, n, i, a, b = operands
        ((site, vector, _),) = a.targets
        assert (site.type, vector, a.length) == ("[LComplex;", (), n)
        passes = 1 + sum(each == point.constant for _, each in found)
        found[passes, point.constant] = dict(read(step, n, i, a, b))

    folder = javac({"Figure.java": SOURCE}, tmp_path_factory.mktemp("figure") / "classes")
    with open_class_path([folder]) as classes, pytest.MonkeyPatch.context() as patch:
        patch.setitem(blocks._TRANSFERS, Op.INVOKESTATIC, probe)
        world = World(InputCode(classes), None)
        Interpreter(world, WorkBudget(steps=10**7)).run(classes["Figure"].methods["build", "(I)V"])
    return found


def test_the_second_pass_is_the_fixed_point(mappings):
    assert mappings.keys() == TABLE.keys()


@pytest.mark.parametrize("row", TABLE, ids="pass{0[0]}-point{0[1]}".format)
def test_table_1(mappings, row):
    variable, is_filled = TABLE[row]
    for (n, i, x), (b, element, after_kills) in mappings[row].items():
        assert b == variable(n, i)
        assert element == ({NULL, x} if is_filled(n, i, x) else {NULL})
        assert after_kills == ({x} if is_filled(n, i, x) else {NULL})
