"""One state of a method's code, as nodes to edit and with what is known of its loads."""

from bisect import bisect_right
from collections.abc import Container, Hashable, Mapping, Sequence
from dataclasses import dataclass

from jextant_analysis.loads import Binding, Limits, Load, Oracle, find_loads
from jextant_bytecode.classes import FINAL, OBJECT, STATIC
from jextant_bytecode.descriptors import class_of
from jextant_bytecode.ir.instructions import FieldAccess, Label
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.ssa import build_ssa
from jextant_bytecode.ir.structure import Loop
from jextant_specializer.inlining.access import resolve_field
from jextant_specializer.inlining.host import Host
from jextant_specializer.inlining.listing import NULL, Node, RefusedError
from jextant_specializer.inlining.writing import with_handlers_apart, write_analysed
from jextant_specializer.loads.polling import polled_loads


@dataclass(frozen=True)
class Setting:
    """What stays the same while the code changes. `bindings` go by the positions of nodes.

    The `unsteady` fields, by name and descriptor, may change at any instruction.
    """

    host: Host
    argument_types: Sequence[str]
    oracle: Oracle
    bindings: Mapping[int, Binding]
    unsteady: Container[tuple[str, str]]


class Subject:
    """An *index* is a place in `nodes`, and a *position* one in the code that they stand for."""

    def __init__(self, setting: Setting, nodes: Sequence[Node]):
        self.setting, self.host = setting, setting.host
        self.dataflow = self.host.analyse(with_handlers_apart(nodes))
        self.nodes = self.dataflow.with_all_hints()
        code, placed = write_analysed(self.host, self.dataflow)
        ssa = build_ssa(code, setting.argument_types)
        if ssa is None:
            raise RefusedError("the code does not verify")
        self.ssa = ssa
        labels = self.dataflow.flow.places
        self._positions = [
            at
            for at, item in enumerate(code.items)
            if at in placed or (isinstance(item, Label) and item in labels)
        ]
        bindings = {
            at: setting.bindings[node.position]
            for at, node in placed.items()
            if node.position is not None and node.position in setting.bindings
        }
        program, method = self.host.program, self.host.method
        limits = Limits(program.is_stable, bindings, self._view, polled_loads(ssa))
        found = find_loads(program.linker, method, ssa, setting.oracle.within(method, ssa), limits)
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
        return str(self.dataflow.states[index].operands(item)[0].type)[1:]

    def _view(self, position: int) -> Hashable:
        """A value passes only between accesses that the verifier takes to be of one type."""
        index = self.index(position)
        item = self.nodes[index].item
        assert not isinstance(item, Label)
        if isinstance(item, FieldAccess):
            # The JIT makes a constant of such a field, which it cannot do of a variable in a
            # loop that is already running.
            access = resolve_field(self.host.program, item).info.access
            is_constant = access & (STATIC | FINAL) == STATIC | FINAL
            return not is_constant and (item.name, item.descriptor) not in self.setting.unsteady
        array, _, *stored = (each.type for each in self.dataflow.states[index].operands(item))
        if not isinstance(array, str):
            return None
        return array if item.op is not Op.AASTORE or _fits(stored[0], array) else None


def _fits(stored: object, array: str) -> bool:
    """The verifier has not checked a stored object against its array, and might load classes to."""
    element = class_of(array[1:])
    return stored in (element, NULL) or element == OBJECT
