"""Makes the loads that give the same value in every turn of a loop redundant.

A load must throw where it did, and must not run if the loop does not get that far: a weaver may
have put code in its place. So the first turn is *peeled* off, with its lines and handlers.

    if (j < n) { sum += a[i][j]; for (j++; j < n; j++) sum += a[i][j]; }
"""

from collections.abc import Sequence
from dataclasses import replace

from jextant_bytecode.ir.instructions import Label
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.size import size_of
from jextant_bytecode.ir.structure import Loop
from jextant_specializer.inlining.effects import MONITORS
from jextant_specializer.inlining.listing import GET_CLASS, Catch, Node
from jextant_specializer.loads.copying import falls_through, goto, label_of, redirected
from jextant_specializer.loads.subject import Subject


def can_peel(subject: Subject, loop: Loop, most_bytes: int) -> bool:
    """A class test stands once in the list of guards, and a copied lambda has another class."""
    nodes = [subject.nodes[index] for index in subject.indexes_in(loop)]
    return (
        not any(each.header in loop.blocks for each in subject.structure.loops if each is not loop)
        and size_of(node.item for node in nodes) <= most_bytes
        and not any(n.op in (*MONITORS, Op.INVOKEDYNAMIC) or n.item == GET_CLASS for n in nodes)
    )


def peeled(subject: Subject, loop: Loop) -> list[Node] | None:
    nodes, inside, names = subject.nodes, subject.indexes_in(loop), subject.host.names
    header = subject.index(loop.header.positions.start)
    order = [*inside[inside.index(header) :], *inside[: inside.index(header)]]
    labels = {label_of(nodes[at]): names.label() for at in order[1:] if nodes[at].op is None}
    exits: dict[int, Node] = {}
    turn: list[Node] = []
    for index, following in zip(order, [*order[1:], None], strict=True):
        node = redirected(nodes[index], labels)
        catches = tuple(
            Catch(labels.get(each.handler, each.handler), each.caught)
            for each in node.context.catches
        )
        node = replace(node, context=replace(node.context, catches=catches))
        if isinstance(node.item, Label):
            node = replace(node, item=labels.get(node.item) or names.label())
        turn.append(node)
        if falls_through(node) and following != index + 1:
            after = nodes[index + 1]
            if after.op is not None:
                after = exits[index + 1] = Node(names.label(), after.context)
            turn.append(goto(node, labels.get(label_of(after), label_of(after))))
    return _entered_through(subject, loop, turn, exits)


def _entered_through(
    subject: Subject, loop: Loop, new: Sequence[Node], labels: dict[int, Node]
) -> list[Node] | None:
    """Sends all that enters the loop to `new`, which begins with a label and does not fall
    through. `labels` go before the nodes with their indexes. None if the loop is a handler."""
    nodes, inside = subject.nodes, subject.indexes_in(loop)
    header, members = subject.index(loop.header.positions.start), set(inside)
    if any(header in each for each in subject.dataflow.flow.handlers):
        return None
    is_fallen_into = header > 0 and header - 1 not in members and falls_through(nodes[header - 1])
    place = header if is_fallen_into else inside[0]
    entries = {label_of(nodes[header]): label_of(new[0])}
    result: list[Node] = []
    for index, node in enumerate(nodes):
        result += new if index == place else ()
        result += [labels[index]] if index in labels else ()
        result.append(node if index in members else redirected(node, entries))
    return result
