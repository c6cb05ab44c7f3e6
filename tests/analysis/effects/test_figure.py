"""The states of the paper's section 3.3, and the sets and answers of its section 4.3."""

import re
from pathlib import Path

import numpy as np
import pytest

from jextant_analysis.effects.analysis import analyze
from jextant_analysis.effects.checker import InternalOracle
from jextant_analysis.effects.internal import State
from jextant_analysis.effects.locations import HeapLocation
from jextant_analysis.effects.modifications import UNKNOWN_CODE
from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.facts.tables import NONE
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.ssa import Result
from jextant_bytecode.linking.hierarchy import Hierarchy
from jextant_bytecode.linking.linker import Linker
from tests.support.jvm import javac

SOURCES = Path(__file__).with_name("figure")
NEXT, SPARE = HeapLocation("Shelf", "next", "LShelf;"), HeapLocation("Shelf", "spare", "LCrate;")
BOTTOM, U, S, INTERNAL, TOP = State


class Figure:
    """Finds instructions by the numbers in the comments of their lines."""

    def __init__(self, classes):
        self.classes, self.oracle = classes, InternalOracle(Linker(Hierarchy(classes)))
        self.world, self.sets = self.oracle.world, self.oracle.modifications
        self.stock = classes["Shelf"].methods["stock", "(Ljava/lang/Class;)V"]
        self.attach = classes["Crate"].methods["attach", "(LShelf;)LCrate;"]
        self.lines = {
            int(mark[1]): (method, line)
            for method in (self.stock, self.attach)
            for line, text in enumerate(
                (SOURCES / f"{method.owner}.java").read_text().splitlines(), start=1
            )
            if (mark := re.search(r"// (\d+)$", text))
        }
        self.objects = {self.result(n, Op.NEW): n for n in (5, 8, 9, 10)}

    def find(self, number, op):
        method, line = self.lines[number]
        ssa = self.classes.ssa(method)
        [at] = (
            p for p in ssa.operands if ssa.code.items[p].op is op and ssa.code.line_at(p) == line
        )
        return self.world.graph.body_of(method), ssa, at

    def result(self, number, op):
        body, _, at = self.find(number, op)
        return body.variables[Result(at)]

    def operand(self, number, op, place=0):
        body, ssa, at = self.find(number, op)
        return body.variables[ssa.operands[at][place]]

    def statement(self, number, op):
        body, _, at = self.find(number, op)
        return body.statements[at]

    def modified(self, number, op):
        return self.sets.of_statement(self.statement(number, op), self.lines[number][0])

    def of_method(self, method):
        whole = 0
        for statement in self.world.graph.body_of(method).statements.values():
            whole |= self.sets.of_statement(statement, method)
        return whole

    def points_to(self, *variables):
        solution = self.world.solution
        words = solution.sets.union(np.array(variables, np.int64))[0]
        bits = np.unpackbits(words.astype("<u8").view(np.uint8), bitorder="little").astype(bool)
        held = self.world.program.objects.variable[bits[solution.objects]]
        return {self.objects[each] for each in held.tolist()}

    def triple(self, modified, place):
        """The paper's (P, L, E): the objects or the class that may be written, the lowest state of
        the references that are written through, and whether unknown code may run."""
        stores = self.sets.stores_of(place)
        bases = self.sets.bases[stores[self.sets.stores_in(modified)[stores]]].tolist()
        variables = [each for each in bases if each != NONE]
        return (
            self.points_to(*variables) | ({place.owner} if NONE in bases else set()),
            min(map(self.world.state_of, variables), default=TOP),
            bool(modified & UNKNOWN_CODE),
        )


@pytest.fixture(scope="module")
def figure(tmp_path_factory):
    with open_class_path([javac(SOURCES, tmp_path_factory.mktemp("figure") / "classes")]) as found:
        yield Figure(found)


def test_the_lattice_is_a_chain():
    names = ["EXTERNAL", "TYPE_UNKNOWN", "SEMI_INTERNAL", "INTERNAL", "UNINITIALIZED"]
    assert [each.name for each in sorted(State)] == names


def test_the_states_of_the_objects(figure):
    states = {number: figure.world.state_of(each) for each, number in figure.objects.items()}
    assert states == {5: S, 8: S, 9: INTERNAL, 10: S}
    assert figure.world.state_of(figure.result(6, Op.INVOKEVIRTUAL)) is U


def test_the_states_and_sets_of_the_references(figure):
    frame = figure.world.graph.declared.frames[figure.attach].result
    [spare] = figure.world.graph.declared.statics.values()
    references = {
        "top": (figure.operand(12, Op.PUTFIELD), S, {5}),
        "low": (figure.operand(12, Op.PUTFIELD, 1), S, {8}),
        "guest as cast": (figure.result(7, Op.CHECKCAST), U, set()),
        "guest as returned": (figure.result(13, Op.INVOKEVIRTUAL), BOTTOM, set()),
        "own": (figure.operand(15, Op.INVOKEVIRTUAL), INTERNAL, {9}),
        "extra": (figure.operand(11, Op.PUTSTATIC), S, {10}),
        "spare": (spare, BOTTOM, {10}),
        "first": (figure.result(14, Op.GETFIELD), BOTTOM, {8}),
        "second": (figure.result(16, Op.GETFIELD), BOTTOM, {8}),
        "this": (frame + 1, BOTTOM, {9}),
        "other": (frame + 2, BOTTOM, {8}),
        "found": (figure.result(21, Op.GETSTATIC), BOTTOM, {10}),
    }
    for name, (variable, *expected) in references.items():
        assert [figure.world.state_of(variable), figure.points_to(variable)] == expected, name


def test_the_states_of_the_calls(figure):
    states = [
        figure.world.state_of_call(figure.statement(n, Op.INVOKEVIRTUAL)) for n in (6, 13, 15)
    ]
    assert states == [BOTTOM, BOTTOM, INTERNAL]


def test_the_modification_sets(figure):
    triple, of_method = figure.triple, figure.of_method
    assert triple(figure.modified(22, Op.PUTFIELD), NEXT) == ({10}, BOTTOM, False)
    assert triple(of_method(figure.attach), NEXT) == ({10}, BOTTOM, False)
    assert triple(figure.modified(11, Op.PUTSTATIC), SPARE) == ({"Shelf"}, TOP, False)
    assert triple(figure.modified(11, Op.PUTSTATIC), NEXT) == (set(), TOP, False)
    assert triple(figure.modified(12, Op.PUTFIELD), NEXT) == ({5}, S, False)
    assert triple(figure.modified(13, Op.INVOKEVIRTUAL), NEXT) == ({10}, BOTTOM, True)
    assert triple(figure.modified(13, Op.INVOKEVIRTUAL), SPARE) == (set(), TOP, True)
    assert triple(figure.modified(15, Op.INVOKEVIRTUAL), NEXT) == ({10}, BOTTOM, False)
    assert triple(of_method(figure.stock), NEXT) == ({5, 10}, BOTTOM, True)
    assert triple(of_method(figure.stock), SPARE) == ({"Shelf"}, TOP, True)


def test_only_a_store_through_a_known_reference_has_a_complete_set(figure):
    statements = ((12, Op.PUTFIELD), (13, Op.INVOKEVIRTUAL), (15, Op.INVOKEVIRTUAL))
    triples = [figure.triple(figure.modified(*each), NEXT) for each in statements]
    complete = [state is not BOTTOM and not is_external for _, state, is_external in triples]
    assert complete == [True, False, False]


def test_the_answers_of_the_checker(figure):
    top, own = figure.operand(12, Op.PUTFIELD), figure.operand(15, Op.INVOKEVIRTUAL)
    for number in (13, 15):
        modified = figure.modified(number, Op.INVOKEVIRTUAL)
        assert modified & figure.oracle.conflicts(NEXT, top)
        assert not modified & figure.oracle.conflicts(NEXT, own)
    assert figure.modified(13, Op.INVOKEVIRTUAL) & figure.oracle.conflicts(SPARE)
    assert not figure.modified(15, Op.INVOKEVIRTUAL) & figure.oracle.conflicts(SPARE)


def test_the_report_keeps_both_loads_and_names_the_calls_in_their_way(figure):
    found = analyze(figure.classes, "Shelf.stock")
    line = {number: line for number, (_, line) in figure.lines.items()}
    assert [
        (x.line, x.field, x.redundant, x.obstacle.line, x.obstacle.why) for x in found.loads
    ] == [
        (line[14], "Shelf.next", False, line[13], "may run unknown code"),
        (line[16], "Shelf.next", False, line[15], "may write the same place"),
    ]
    calls = [(x.modifies, x.complete) for x in found.sites if x.site.callee == "attach"]
    assert calls == [(("Shelf.next",), False), (("Shelf.next",), True)]
