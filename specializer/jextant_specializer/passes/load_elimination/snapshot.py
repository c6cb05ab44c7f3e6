"""One state of a method's code, as nodes to edit and with what is known of its loads."""

from bisect import bisect_right
from collections.abc import Container, Hashable, Mapping, Sequence
from dataclasses import dataclass

from jextant_analysis.loads import Binding, Limits, Load, Oracle, find_loads
from jextant_bytecode.classes import FINAL, OBJECT, STATIC
from jextant_bytecode.descriptors import class_of
from jextant_bytecode.ir.editor import Editor
from jextant_bytecode.ir.instructions import FieldAccess, Label
from jextant_bytecode.ir.lowering import with_handlers_apart
from jextant_bytecode.ir.nodes import NULL, Node, RefusedError
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.ssa import build_ssa
from jextant_bytecode.ir.structure import Loop
from jextant_specializer.assumptions import Assumptions
from jextant_specializer.passes.load_elimination.spin_loops import polled_loads


@dataclass(frozen=True)
class Problem:
    """What stays the same while the code changes. `bindings` go by the positions of nodes.

    The `unsteady` fields, by name and descriptor, may change at any instruction.
    """

    editor: Editor
    assumptions: Assumptions
    oracle: Oracle
    bindings: Mapping[int, Binding]
    unsteady: Container[tuple[str, str]]


class Snapshot:
    """An *index* is a place in `nodes`, and a *position* one in the code that they stand for."""

    def __init__(self, problem: Problem, nodes: Sequence[Node]):
        self.problem, self.editor = problem, problem.editor
        self.frames = self.editor.frames(with_handlers_apart(nodes))
        self.nodes = self.frames.with_all_hints()
        code, placed = self.editor.lower(self.frames)
        ssa = build_ssa(code, self.editor.body.argument_types)
        if ssa is None:
            raise RefusedError("the code does not verify")
        self.ssa = ssa
        labels = self.frames.graph.labels
        self._positions = [
            at
            for at, item in enumerate(code.items)
            if at in placed or (isinstance(item, Label) and item in labels)
        ]
        bindings = {
            at: problem.bindings[node.position]
            for at, node in placed.items()
            if node.position is not None and node.position in problem.bindings
        }
        assumptions, method = problem.assumptions, self.editor.method
        limits = Limits(assumptions.is_stable, bindings, self._view, polled_loads(ssa))
        found = find_loads(
            assumptions.linker, method, ssa, problem.oracle.within(method, ssa), limits
        )
        self.loads, self.structure = found.loads, found.structure

    def index(self, position: int) -> int:
        """The last node at or before the position."""
        return bisect_right(self._positions, position) - 1

    def node(self, load: Load) -> Node:
        return self.nodes[self.index(load.position)]

    def indexes_in(self, loop: Loop) -> list[int]:
        inside = {position for block in loop.blocks for position in block.positions}
        return [index for index, position in enumerate(self._positions) if position in inside]

    def type_at(self, position: int) -> str:
        """The descriptor of the field or element that an access with a view touches."""
        index = self.index(position)
        item = self.nodes[index].item
        assert not isinstance(item, Label)
        if isinstance(item, FieldAccess):
            return item.descriptor
        return str(self.frames.states[index].operands(item)[0].type)[1:]

    def _view(self, position: int) -> Hashable:
        """A value passes only between accesses that the verifier takes to be of one type."""
        index = self.index(position)
        item = self.nodes[index].item
        assert not isinstance(item, Label)
        if isinstance(item, FieldAccess):
            linker, key = self.problem.assumptions.linker, (item.name, item.descriptor)
            field = linker.resolve_field(item.owner, *key, on_any_release=False)
            if field is None:
                raise RefusedError("a field is not found")
            # The JIT makes a constant of such a field, which it cannot do of a variable in a
            # loop that is already running.
            is_constant = field.access & (STATIC | FINAL) == STATIC | FINAL
            return not is_constant and key not in self.problem.unsteady
        array, _, *stored = (each.type for each in self.frames.states[index].operands(item))
        if not isinstance(array, str):
            return None
        return array if item.op is not Op.AASTORE or _fits(stored[0], array) else None


def _fits(stored: object, array: str) -> bool:
    """The verifier has not checked a stored object against its array, and might load classes to."""
    element = class_of(array[1:])
    return stored in (element, NULL) or element == OBJECT
