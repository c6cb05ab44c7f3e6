"""Makes a partially redundant load fully so, by giving the other paths a copy of their own.

Before:

    if (wide) sum = box.size; else sum = 0;
    return sum + box.size;

After:

    if (wide) { sum = box.size; t = sum + box.size; } else { sum = 0; t = sum + box.size; }
    return t;

The code from the join up to the load is copied. No path runs anything new, or in another order.
"""

from dataclasses import replace

from jextant_analysis.loads import Join
from jextant_analysis.loads.steps import is_call
from jextant_bytecode.ir.nodes import Node, size_of_nodes
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.stack_effects import MONITORS
from jextant_specializer.passes.load_elimination.snapshot import Snapshot

# None stands for a label.
_UNCOPIED = {None, Op.NEW, Op.TABLESWITCH, Op.LOOKUPSWITCH, *MONITORS}


def duplicate_tail(snapshot: Snapshot, join: Join, most_bytes: int) -> list[Node] | None:
    """The copy reaches the last load that gains by it and is near enough. None if none is."""
    nodes, start = snapshot.nodes, snapshot.index(join.position)
    ends = (snapshot.index(load.position) + 1 for load in snapshot.loads if load.join == join)
    end = max((at for at in ends if _can_copy(nodes[start + 1 : at], most_bytes)), default=None)
    if end is None:
        return None
    joined, editor = nodes[start], snapshot.editor
    entry, after = replace(joined, item=editor.label()), Node(editor.label(), nodes[end].scope)
    lacking = {snapshot.index(position) for position in join.lacking}
    entries = {joined.label: entry.label}
    result = [n.redirected(entries) if at in lacking else n for at, n in enumerate(nodes)]
    copy = [entry, *map(replace, nodes[start + 1 : end]), nodes[end - 1].goto(after.label)]
    if start - 1 not in lacking and nodes[start - 1].falls_through:
        copy.insert(0, nodes[start - 1].goto(joined.label))
    return [*result[:start], *copy, *result[start:end], after, *result[end:]]


def _can_copy(nodes: list[Node], most_bytes: int) -> bool:
    """A copied call would have a profile of its own, and a copied lambda another class."""
    is_plain = not any(node.op in _UNCOPIED or is_call(node.item) for node in nodes)
    return is_plain and size_of_nodes(nodes) <= most_bytes
