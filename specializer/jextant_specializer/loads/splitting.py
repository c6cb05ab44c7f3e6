"""Makes a load redundant that is so on some paths, by giving the others a copy of their own.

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
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.size import size_of
from jextant_specializer.inlining.effects import MONITORS
from jextant_specializer.inlining.listing import Node
from jextant_specializer.loads.copying import falls_through, goto, label_of, redirected
from jextant_specializer.loads.subject import Subject

# None stands for a label.
_UNCOPIED = {None, Op.NEW, Op.TABLESWITCH, Op.LOOKUPSWITCH, *MONITORS}


def split(subject: Subject, join: Join, most_bytes: int) -> list[Node] | None:
    """The copy reaches the last load that gains by it and is near enough. None if none is."""
    nodes, start = subject.nodes, subject.index(join.position)
    ends = (subject.index(load.position) + 1 for load in subject.loads if load.join == join)
    end = max((at for at in ends if _can_copy(nodes[start + 1 : at], most_bytes)), default=None)
    if end is None:
        return None
    joined, names = nodes[start], subject.host.names
    entry, after = replace(joined, item=names.label()), Node(names.label(), nodes[end].context)
    lacking = {subject.index(position) for position in join.lacking}
    entries = {label_of(joined): label_of(entry)}
    result = [redirected(n, entries) if at in lacking else n for at, n in enumerate(nodes)]
    copy = [entry, *map(replace, nodes[start + 1 : end]), goto(nodes[end - 1], label_of(after))]
    if start - 1 not in lacking and falls_through(nodes[start - 1]):
        copy.insert(0, goto(nodes[start - 1], label_of(joined)))
    return [*result[:start], *copy, *result[start:end], after, *result[end:]]


def _can_copy(nodes: list[Node], most_bytes: int) -> bool:
    """A copied call would have a profile of its own, and a copied lambda another class."""
    is_plain = not any(node.op in _UNCOPIED or is_call(node.item) for node in nodes)
    return is_plain and size_of(node.item for node in nodes) <= most_bytes
