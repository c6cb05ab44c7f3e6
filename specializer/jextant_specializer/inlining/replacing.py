"""Replaces an allocation by its fields, after inlining every call that sees the object.

Before:

    int clamped(Policy policy, int n) { return policy.clamp(new Range(0, n)); }

After, where `policy` is known to be a Halving:

    int clamped(Policy policy, int n) { int low = 0, high = n; return (high - low) / 2; }

Either all of it happens or nothing does. Only the code that is left at the end must be fit to
stand in the host. If that code uses private parts of a second local object, as `a.plus(b)` does,
then the second is replaced too.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from jextant_bytecode.ir.instructions import Invoke, Label, TypeOperation
from jextant_bytecode.ir.opcodes import Op
from jextant_specializer.inlining.cleanup import class_tests
from jextant_specializer.inlining.escape import find_uses
from jextant_specializer.inlining.flow import pruned
from jextant_specializer.inlining.host import Host
from jextant_specializer.inlining.listing import Node, RefusedError, edited
from jextant_specializer.inlining.loading import check_widenings
from jextant_specializer.inlining.scalars import check_replaceable, replace_by_fields
from jextant_specializer.inlining.splicing import splice

_MOST_INLINED_BYTES = 1000


@dataclass(frozen=True)
class Replacement:
    """The sets hold positions in the host. With `conditions`, the nodes must not be used."""

    nodes: list[Node]
    inlined: frozenset[int] = frozenset()
    replaced: frozenset[int] = frozenset()
    conditions: frozenset[int] = frozenset()
    inlined_bytes: int = 0


def replace_allocation(host: Host, nodes: list[Node], index: int) -> Replacement:
    result = _replace_one(host, Replacement(nodes), index)
    while (other := _needed_allocation(host, result.nodes)) is not None:
        result = _replace_one(host, result, other)
    if class_tests(result.nodes) != class_tests(nodes):
        raise RefusedError("a class test would be lost")
    if not result.conditions:
        check_widenings(host.program, host.method, host.method, host.analyse(result.nodes))
    return result


def _replace_one(host: Host, so_far: Replacement, index: int) -> Replacement:
    nodes, size = list(so_far.nodes), so_far.inlined_bytes
    allocation = nodes[index]
    if not isinstance(allocation.item, TypeOperation) or allocation.op is not Op.NEW:
        raise RefusedError("the instruction is no allocation")
    check_replaceable(host, allocation, allocation.item.class_name)
    nodes[index] = replace(allocation, is_tracked=True)
    inlined: list[Node] = []
    while (uses := find_uses(host, dataflow := host.analyse(nodes))).calls:
        edit = {}
        for at, callee in uses.calls.items():
            host.obstacles.check_shape(host.method, callee.method)
            size += callee.method.code_size
            if size > _MOST_INLINED_BYTES:
                raise RefusedError("too much code would be inlined")
            edit[at] = splice(host, dataflow, at, callee.method, on_replaced=callee.is_on_object)
            inlined.append(nodes[at])
        nodes = pruned(edited(nodes, [edit]))
    inlined += [nodes[at] for at in uses.direct if isinstance(nodes[at].item, Invoke)]
    return Replacement(
        replace_by_fields(host, dataflow, uses),
        so_far.inlined | _positions(inlined),
        so_far.replaced | _positions([allocation]),
        so_far.conditions | uses.conditions,
        size,
    )


def _positions(nodes: Sequence[Node]) -> set[int]:
    return {node.position for node in nodes if node.position is not None}


def _needed_allocation(host: Host, nodes: Sequence[Node]) -> int | None:
    """The allocation without which an inlined instruction cannot stay, or None if all can."""
    for index, node in enumerate(nodes):
        if isinstance(node.item, Label) or not node.context.inlined:
            continue
        try:
            host.obstacles.check_code(host.method, host.source(node), [node.item])
        except RefusedError:
            operands = host.analyse(nodes).states[index].operands(node.item)
            for origin in (index, *(value.origin for value in operands)):
                if origin is not None and nodes[origin].op is Op.NEW:
                    return origin
            raise
    return None
