"""Allocates slots to the variables that an editor has added, and clears them once they are dead.

Before:

    int n = new Buffer(1 << 30).size();  waitForEver();

After inlining:

    Buffer self = new Buffer(1 << 30); int n = self.end - self.start; self = null;  waitForEver();

The interpreter keeps whatever a local holds, where the callee's frame would have gone. Clearing a
variable that is dead is always safe, and so is sharing a slot between two that are never both live.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from jextant_bytecode.ir.dataflow import bits_in
from jextant_bytecode.ir.instructions import GET_CLASS, Increment, Instruction, Label, Local, Simple
from jextant_bytecode.ir.node_graph import NodeGraph
from jextant_bytecode.ir.nodes import Hint, Node, edited
from jextant_bytecode.ir.opcodes import Op

# These may collect garbage or take any length of time, as may a loop.
_SAFEPOINTS = {
    *(op for op in Op if Op.INVOKEVIRTUAL <= op <= Op.ANEWARRAY),
    *(Op.GETSTATIC, Op.PUTSTATIC, Op.MULTIANEWARRAY, Op.MONITORENTER),
}


def with_references_cleared(nodes: Sequence[Node], first_slot: int) -> list[Node]:
    graph = NodeGraph(nodes)
    references = 0
    for node, written in zip(nodes, graph.written, strict=True):
        if node.op is Op.ASTORE and written >> first_slot:
            references |= written
    safepoints = [
        (node.op in _SAFEPOINTS and node.item != GET_CLASS) or graph.jumps_back(index)
        for index, node in enumerate(nodes)
    ]
    lingering = graph.needed([references if safepoint else 0 for safepoint in safepoints])
    dying: defaultdict[int, int] = defaultdict(int)
    for index in range(len(nodes)):
        if held := (graph.live[index] | graph.written[index]) & references:
            for to in graph.successors[index] + graph.handlers[index]:
                dying[graph.instruction_at(to)] |= held & lingering[to] & ~graph.live[to]
    edit = {at: [*nodes[at].becomes(*_clear(slots)), nodes[at]] for at, slots in dying.items()}
    return edited(nodes, [edit])


def _clear(slots: int) -> list[Instruction]:
    pairs = [(Simple(Op.ACONST_NULL), Local(Op.ASTORE, slot)) for slot in bits_in(slots)]
    return [instruction for pair in pairs for instruction in pair]


def with_slots_shared(nodes: Sequence[Node], first_slot: int) -> list[Node]:
    graph = NodeGraph(nodes)
    slots = _assign_slots(graph, first_slot)

    def moved(index: int, node: Node) -> Node:
        item = node.item
        if isinstance(item, Local | Increment) and item.slot in slots:
            return replace(node, item=replace(item, slot=slots[item.slot]))
        if isinstance(item, Label):
            live = graph.live[index]
            hints = {slots.get(s, s): name for s, name in node.hint.locals.items() if live >> s & 1}
            return replace(node, hint=Hint(hints, node.hint.stack))
        return node

    return [moved(index, node) for index, node in enumerate(nodes)]


def _assign_slots(graph: NodeGraph, first_slot: int) -> dict[int, int]:
    widths: dict[int, int] = {}
    interfering: defaultdict[int, set[int]] = defaultdict(set)
    for index, node in enumerate(graph.nodes):
        if isinstance(node.item, Local) and graph.written[index] >> first_slot:
            variable = node.item.slot
            widths[variable] = node.item.op.pops
            for other in bits_in(graph.live_after(index)):
                interfering[variable].add(other)
                interfering[other].add(variable)
    slots: dict[int, int] = {}
    for variable, width in widths.items():
        placed = interfering[variable] & slots.keys()
        taken = {slots[other] + half for other in placed for half in range(widths[other])}
        slot = first_slot
        while not taken.isdisjoint(range(slot, slot + width)):
            slot += 1
        slots[variable] = slot
    return slots
