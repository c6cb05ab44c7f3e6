"""Opens a body as nodes, and makes a body of edited nodes."""

from collections.abc import Sequence
from dataclasses import replace

from jextant_bytecode.classes import ClassInfo, ClassVersion
from jextant_bytecode.descriptors import width
from jextant_bytecode.ir.body import Body
from jextant_bytecode.ir.frames import Frames, Subtyping
from jextant_bytecode.ir.instructions import Code, Label, unused_labels
from jextant_bytecode.ir.lowering import lower, with_handlers_apart
from jextant_bytecode.ir.node_graph import pruned
from jextant_bytecode.ir.nodes import Node, RefusedError, read_nodes
from jextant_bytecode.ir.slot_allocation import with_references_cleared, with_slots_shared


def check_editable(owner: ClassInfo, code: Code) -> None:
    if owner.version < ClassVersion.STACK_MAP_FRAMES:
        raise RefusedError("the class file is older than Java 6")
    if code.has_subroutines:
        raise RefusedError("the method uses jsr and ret")


class Editor:
    """`nodes` are the body as it came. New variables are virtual, from `first_slot` upwards, until
    `finish` allocates their slots. Raises `RefusedError` for code that cannot be edited."""

    def __init__(self, hierarchy: Subtyping, owner: ClassInfo, body: Body):
        check_editable(owner, body.code)
        self.body, self.method, self.owner = body, body.method, owner
        self._hierarchy = hierarchy
        self._labels = unused_labels(body.code.items)
        self.first_slot = max(body.code.max_locals, sum(map(width, body.argument_types)))
        self._next_slot = self.first_slot
        self.nodes = self.frames(pruned(read_nodes(body))).with_all_hints()

    def label(self) -> Label:
        return next(self._labels)

    def variable(self, slots: int) -> int:
        self._next_slot += slots
        return self._next_slot - slots

    def frames(self, nodes: Sequence[Node]) -> Frames:
        return Frames(self._hierarchy, self.body, nodes)

    def lower(self, frames: Frames) -> tuple[Code, dict[int, Node]]:
        return lower(frames, self._labels, self.first_slot)

    def finish(self, nodes: Sequence[Node]) -> Body:
        nodes = with_slots_shared(with_references_cleared(nodes, self.first_slot), self.first_slot)
        code, placed = self.lower(self.frames(with_handlers_apart(nodes)))
        return replace(
            self.body,
            code=code,
            origins={at: node.origin for at, node in placed.items() if node.origin},
            inlined_calls={at: n.inlined_calls for at, n in placed.items() if n.inlined_calls},
        )
