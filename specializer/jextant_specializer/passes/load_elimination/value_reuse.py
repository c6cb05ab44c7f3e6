"""Replaces each redundant load by a variable, which the loads and stores before it fill.

Before:

    p.small = n;  int sum = p.x + p.small;  harmless();  return sum * p.x;

After:

    byte s = (byte) n;  p.small = n;  int x = p.x, sum = x + s;  harmless();  return sum * x;

The access that gives the value has passed the same checks for null and bounds, has linked the same
name, and has initialized the same class. So the load that goes could not have thrown.
"""

from collections.abc import Callable, Hashable

from jextant_analysis.loads import Load
from jextant_analysis.loads.steps import STORES
from jextant_bytecode.descriptors import class_of, is_reference, width
from jextant_bytecode.ir.arithmetic import narrowing
from jextant_bytecode.ir.instructions import Instruction, Label, Local, Simple
from jextant_bytecode.ir.nodes import Hint, Node, edited
from jextant_bytecode.ir.opcodes import Op, load_op, store_op
from jextant_bytecode.ir.stack_effects import pop
from jextant_specializer.passes.load_elimination.snapshot import Snapshot

# From a load, the instruction that reads its variable, and its type: what takes the load's place.
Substitute = Callable[[Load, Local, str], list[Node]]


def with_values_reused(snapshot: Snapshot, substitute: Substitute | None = None) -> list[Node]:
    nodes = snapshot.nodes
    slots: dict[Hashable, int] = {}
    hints: dict[int, str] = {}
    edit: dict[int, list[Node]] = {}
    for load in (each for each in snapshot.loads if each.is_redundant):
        index, type_ = snapshot.index(load.position), snapshot.type_at(load.position)
        if load.place not in slots:
            slots[load.place] = snapshot.editor.variable(width(type_))
        slot = slots[load.place]
        if is_reference(type_):
            hints[slot] = class_of(type_)
        read = Local(load_op(type_), slot)
        if substitute:
            edit[index] = substitute(load, read, type_)
        else:
            edit[index] = nodes[index].becomes(*_dropping_operands(nodes, index), read)
        for source in map(snapshot.index, load.sources):
            edit[source] = _remembering(snapshot, source, Local(store_op(type_), slot), type_)
    # Where two sources meet, the variable has the declared type, so joining them loads no class.
    for index, node in enumerate(nodes):
        if isinstance(node.item, Label):
            hint = Hint({**node.hint.locals, **hints}, node.hint.stack)
            edit[index] = [Node(node.item, node.scope, hint=hint)]
    return edited(nodes, [edit])


def _dropping_operands(nodes: list[Node], index: int) -> list[Instruction]:
    if nodes[index].op is Op.GETSTATIC:
        return []
    if nodes[index].op is Op.GETFIELD:
        return [pop(1)]
    return [pop(2)] if nodes[index - 1].op is Op.DUP2 else [pop(1), pop(1)]


def _remembering(snapshot: Snapshot, index: int, write: Local, type_: str) -> list[Node]:
    node, copy = snapshot.nodes[index], Simple(Op.DUP2 if width(type_) == 2 else Op.DUP)
    if node.op not in STORES:
        return [node, *node.becomes(copy, write)]
    fits = type_ in snapshot.frames.states[index].stack[-1].fits
    return [*node.becomes(copy, *(() if fits else narrowing(type_)), write), node]
