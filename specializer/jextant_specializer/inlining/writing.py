"""Turns nodes back into code, with its frames, lines, exception table and variables."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from jextant_bytecode.ir.instructions import (
    Code,
    Frame,
    FrameType,
    Handler,
    Item,
    Label,
    Line,
    Local,
    Simple,
    Variable,
)
from jextant_bytecode.ir.opcodes import Op
from jextant_specializer.inlining.dataflow import Dataflow
from jextant_specializer.inlining.host import Host
from jextant_specializer.inlining.listing import TOP, UNINITIALIZED_THIS, Context, Node
from jextant_specializer.inlining.values import State


def write(host: Host, nodes: Sequence[Node]) -> tuple[Code, dict[int, Node]]:
    """The code, and the node of each instruction by its position there."""
    return write_analysed(host, host.analyse(with_handlers_apart(nodes)))


def write_analysed(host: Host, dataflow: Dataflow) -> tuple[Code, dict[int, Node]]:
    """As `write`, for nodes whose handlers are apart."""
    nodes = dataflow.nodes
    allocations = {Label(at): host.names.label() for at, n in enumerate(nodes) if n.op is Op.NEW}
    items: list[Item] = []
    placed: dict[int, Node] = {}
    runs: list[tuple[Label, Context]] = []
    context, max_locals = Context(), host.names.first_slot
    for index, node in enumerate(nodes):
        if isinstance(node.item, Label):
            items.append(node.item)
            continue
        if (node.context.catches, node.context.variables) != (context.catches, context.variables):
            runs.append((host.names.label(), node.context))
            items.append(runs[-1][0])
        if node.op is Op.NEW:
            items.append(allocations[Label(index)])
        if node.context.line is not None and node.context.line != context.line:
            items.append(Line(node.context.line))
        context = node.context
        if index and isinstance(nodes[index - 1].item, Label):
            items.append(_frame(dataflow.states[index], dataflow.flow.live[index], allocations))
        placed[len(items)] = node
        if isinstance(node.item, Local):
            max_locals = max(max_locals, node.item.slot + node.item.op.pops)
        items.append(node.item)
    runs.append((host.names.label(), Context()))
    return Code((*items, runs[-1][0]), max_locals, _handlers(runs), _variables(runs)), placed


def with_handlers_apart(nodes: Sequence[Node]) -> list[Node]:
    """C1 gives up on a handler that a jump leads to as well."""
    handlers = {catch.handler for node in nodes for catch in node.context.catches}
    result = [nodes[0]]
    for node in nodes[1:]:
        last = result[-1]
        if (
            node.op is None
            and last.op is None
            and last.item in handlers
            and node.item not in handlers
        ):
            result.append(Node(Simple(Op.NOP), replace(last.context, catches=())))
        result.append(node)
    return result


def _frame(state: State, live: int, allocations: Mapping[Label, Label]) -> Frame:
    def named(type_: FrameType) -> FrameType:
        return allocations[type_] if isinstance(type_, Label) else type_

    locals_: list[FrameType] = []
    following = 0
    for slot, value in sorted(state.locals.items()):
        # The verifier learns from the locals that a constructor has yet to call another.
        if live >> slot & 1 or value.type == UNINITIALIZED_THIS:
            locals_ += [*[TOP] * (slot - following), named(value.type)]
            following = slot + value.width
    return Frame(tuple(locals_), tuple(named(v.type) for v in state.stack if v.type != TOP))


def _handlers(runs: Sequence[tuple[Label, Context]]) -> tuple[Handler, ...]:
    handlers: list[Handler] = []
    start, catches = runs[0][0], runs[0][1].catches
    for label, context in runs:
        if context.catches != catches:
            handlers += [Handler(start, label, catch.handler, catch.caught) for catch in catches]
            start, catches = label, context.catches
    return tuple(handlers)


def _variables(runs: Sequence[tuple[Label, Context]]) -> tuple[Variable, ...]:
    finished: dict[tuple[Label, Label, int, str], Variable] = {}
    started: dict[Variable, Label] = {}
    for label, context in runs:
        for variable in [each for each in started if each not in context.variables]:
            start = started.pop(variable)
            # The JVM refuses two entries that agree in these.
            key = (start, label, variable.slot, variable.name)
            finished[key] = replace(variable, start=start, end=label)
        for variable in context.variables:
            started.setdefault(variable, label)
    return tuple(finished.values())
