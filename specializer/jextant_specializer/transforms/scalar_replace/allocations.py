"""Replaces an allocation by its fields, after inlining every call that sees the object.

Before:

    int clamped(Policy policy, int n) { return policy.clamp(new Range(0, n)); }

After, where `policy` is known to be a Halving:

    int clamped(Policy policy, int n) { int low = 0, high = n; return (high - low) / 2; }

Either all of it happens or nothing does. Only the code that is left at the end must be fit to
stand in the caller. If that code uses private parts of a second local object, as `a.plus(b)` does,
then the second is replaced too.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from jextant_bytecode.ir.instructions import Invoke, Label, TypeOperation
from jextant_bytecode.ir.node_graph import pruned
from jextant_bytecode.ir.nodes import Node, RefusedError, edited
from jextant_bytecode.ir.opcodes import Op
from jextant_specializer.transforms.inline.editor import InliningEditor
from jextant_specializer.transforms.inline.splice import splice
from jextant_specializer.transforms.scalar_replace.escape import find_uses
from jextant_specializer.transforms.scalar_replace.fields import (
    check_replaceable,
    replace_by_fields,
)
from jextant_specializer.transforms.simplify.simplifier import count_class_tests

_MOST_INLINED_BYTES = 1000


@dataclass(frozen=True)
class Replacement:
    """The sets hold positions in the caller. With `conditions`, the nodes must not be used."""

    nodes: list[Node]
    inlined: frozenset[int] = frozenset()
    replaced: frozenset[int] = frozenset()
    conditions: frozenset[int] = frozenset()
    inlined_bytes: int = 0


def replace_allocation(caller: InliningEditor, nodes: list[Node], index: int) -> Replacement:
    result = _replace_one(caller, Replacement(nodes), index)
    while (other := _needed_allocation(caller, result.nodes)) is not None:
        result = _replace_one(caller, result, other)
    if count_class_tests(result.nodes) != count_class_tests(nodes):
        raise RefusedError("a class test would be lost")
    if not result.conditions:
        caller.legality.verifier.check_widenings(
            caller.method, caller.method, caller.frames(result.nodes)
        )
    return result


def _replace_one(caller: InliningEditor, so_far: Replacement, index: int) -> Replacement:
    nodes, size = list(so_far.nodes), so_far.inlined_bytes
    allocation = nodes[index]
    if not isinstance(allocation.item, TypeOperation) or allocation.op is not Op.NEW:
        raise RefusedError("the instruction is no allocation")
    check_replaceable(caller, allocation, allocation.item.class_name)
    nodes[index] = replace(allocation, is_tracked=True)
    inlined: list[Node] = []
    while (uses := find_uses(caller, frames := caller.frames(nodes))).calls:
        edit = {}
        for at, callee in uses.calls.items():
            caller.legality.check_shape(caller.method, callee.method)
            size += callee.method.code_size
            if size > _MOST_INLINED_BYTES:
                raise RefusedError("too much code would be inlined")
            edit[at] = splice(caller, frames, at, callee.method, on_replaced=callee.is_on_object)
            inlined.append(nodes[at])
        nodes = pruned(edited(nodes, [edit]))
    inlined += [nodes[at] for at in uses.direct if isinstance(nodes[at].item, Invoke)]
    return Replacement(
        replace_by_fields(caller, frames, uses),
        so_far.inlined | _positions(inlined),
        so_far.replaced | _positions([allocation]),
        so_far.conditions | uses.conditions,
        size,
    )


def _positions(nodes: Sequence[Node]) -> set[int]:
    return {node.position for node in nodes if node.position is not None}


def _needed_allocation(caller: InliningEditor, nodes: Sequence[Node]) -> int | None:
    """The allocation without which an inlined instruction cannot stay, or None if all can."""
    for index, node in enumerate(nodes):
        if isinstance(node.item, Label) or not node.scope.inlined:
            continue
        try:
            caller.legality.check_code(caller.method, caller.source(node), [node.item])
        except RefusedError:
            operands = caller.frames(nodes).states[index].operands(node.item)
            for definition in (index, *(value.definition for value in operands)):
                if definition is not None and nodes[definition].op is Op.NEW:
                    return definition
            raise
    return None
