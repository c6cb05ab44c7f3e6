"""Makes the loads that give the same value in every iteration of a loop redundant.

A load must throw where it did, and must not run if the loop does not get that far: a weaver may
have put code in its place. So the first iteration is *peeled* off, with its lines and handlers.

    if (j < n) { sum += a[i][j]; for (j++; j < n; j++) sum += a[i][j]; }
"""

from collections.abc import Sequence
from dataclasses import replace

from jextant_bytecode.ir.instructions import GET_CLASS, Label
from jextant_bytecode.ir.nodes import Catch, Node, size_of_nodes
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.stack_effects import MONITORS
from jextant_bytecode.ir.structure import Loop
from jextant_specializer.passes.load_elimination.snapshot import Snapshot


def can_peel(snapshot: Snapshot, loop: Loop, most_bytes: int) -> bool:
    """A class test stands once in the list of guards, and a copied lambda has another class."""
    nodes = [snapshot.nodes[index] for index in snapshot.indexes_in(loop)]
    return (
        not any(each.header in loop.blocks for each in snapshot.structure.loops if each is not loop)
        and size_of_nodes(nodes) <= most_bytes
        and not any(n.op in (*MONITORS, Op.INVOKEDYNAMIC) or n.item == GET_CLASS for n in nodes)
    )


def peeled(snapshot: Snapshot, loop: Loop) -> list[Node] | None:
    nodes, inside, editor = snapshot.nodes, snapshot.indexes_in(loop), snapshot.editor
    header = snapshot.index(loop.header.positions.start)
    order = [*inside[inside.index(header) :], *inside[: inside.index(header)]]
    labels = {nodes[at].label: editor.label() for at in order[1:] if nodes[at].op is None}
    exits: dict[int, Node] = {}
    iteration: list[Node] = []
    for index, following in zip(order, [*order[1:], None], strict=True):
        node = nodes[index].redirected(labels)
        catches = tuple(
            Catch(labels.get(each.handler, each.handler), each.caught)
            for each in node.scope.catches
        )
        node = replace(node, scope=replace(node.scope, catches=catches))
        if isinstance(node.item, Label):
            node = replace(node, item=labels.get(node.item) or editor.label())
        iteration.append(node)
        if node.falls_through and following != index + 1:
            after = nodes[index + 1]
            if after.op is not None:
                after = exits[index + 1] = Node(editor.label(), after.scope)
            iteration.append(node.goto(labels.get(after.label, after.label)))
    return _entered_through(snapshot, loop, iteration, exits)


def _entered_through(
    snapshot: Snapshot, loop: Loop, new: Sequence[Node], labels: dict[int, Node]
) -> list[Node] | None:
    """Sends all that enters the loop to `new`, which begins with a label and does not fall
    through. `labels` go before the nodes with their indexes. None if the loop is a handler."""
    nodes, inside = snapshot.nodes, snapshot.indexes_in(loop)
    header, members = snapshot.index(loop.header.positions.start), set(inside)
    if any(header in each for each in snapshot.frames.graph.handlers):
        return None
    is_fallen_into = header > 0 and header - 1 not in members and nodes[header - 1].falls_through
    place = header if is_fallen_into else inside[0]
    entries = {nodes[header].label: new[0].label}
    result: list[Node] = []
    for index, node in enumerate(nodes):
        result += new if index == place else ()
        result += [labels[index]] if index in labels else ()
        result.append(node if index in members else node.redirected(entries))
    return result
