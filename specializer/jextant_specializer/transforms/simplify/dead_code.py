"""Eliminates dead stores, loads and pushes, such as most copies of arguments.

Before:

    int a = x * y, b = 7, unused = z + 1;  return a + b;

After:

    return x * y + 7;

Only instructions without an effect go, and no store to a variable that the method came with.
"""

from collections.abc import Iterator, Sequence

from jextant_bytecode.ir.editor import Editor
from jextant_bytecode.ir.instructions import Increment, Instruction, Jump, Label, Local, Switch
from jextant_bytecode.ir.node_graph import NodeGraph
from jextant_bytecode.ir.nodes import Edit, Node
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.stack_effects import STORES, is_pure, pop, popped_slots, pushed_slots


def drop_stores(editor: Editor, nodes: Sequence[Node]) -> Iterator[Edit]:
    """Those that nothing reads, and those that only the next instruction reads."""
    graph = NodeGraph(nodes)
    for index, node in enumerate(nodes):
        item = node.item
        if not isinstance(item, Local | Increment) or item.slot < editor.first_slot:
            continue
        is_read = graph.live_after(index) >> item.slot & 1
        if isinstance(item, Increment) and not is_read:
            yield {index: []}
        elif item.op in STORES and not is_read:
            yield {index: node.becomes(pop(item.op.pops))}
        elif item.op in STORES:
            load = Local(Op(item.op - Op.ISTORE + Op.ILOAD), item.slot)
            is_last_use = not graph.live_after(index + 1) >> item.slot & 1
            if nodes[index + 1].item == load and is_last_use:
                yield {index: [], index + 1: []}


def drop_pushes(_editor: Editor, nodes: Sequence[Node]) -> Iterator[Edit]:
    """Those whose value is only popped."""
    dropped = set()
    for index, node in enumerate(nodes):
        if node.op not in (Op.POP, Op.POP2):
            continue
        slots = 1 if node.op is Op.POP else 2
        found = _producer(nodes, index, slots)
        if found is None or found[0] in dropped:
            continue
        at, producer, depth = found
        if producer.op is (Op.DUP if slots == 1 else Op.DUP2) and depth in (0, slots):
            instead: list[Instruction] = []
        elif is_pure(producer) and (depth, pushed_slots(producer)) == (0, slots):
            instead = [pop(width) for width in _operand_widths(producer.op)]
        else:
            continue
        dropped.add(at)
        yield {at: nodes[at].becomes(*instead), index: []}


def _producer(nodes: Sequence[Node], index: int, slots: int) -> tuple[int, Instruction, int] | None:
    """What pushed the top `slots` within the same block, and how many slots it left above them."""
    depth = 0
    for at in reversed(range(index)):
        item = nodes[at].item
        if isinstance(item, Label | Jump | Switch):
            return None
        if (pushed := pushed_slots(item)) > depth:
            return (at, item, depth) if pushed >= depth + slots else None
        depth += popped_slots(item) - pushed
    return None


def _operand_widths(op: Op) -> tuple[int, ...]:
    """Of a pure instruction, from the top of the stack down."""
    if op.name[0] in "LD":
        return {0: (), 2: (2,), 3: (1, 2), 4: (2, 2)}[op.pops]
    return (1,) * op.pops
