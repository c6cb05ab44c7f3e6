"""Turns nodes back into code, with its frames, lines, exception table and variables."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from jextant_bytecode.ir.frame_state import FrameState
from jextant_bytecode.ir.frames import Frames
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
from jextant_bytecode.ir.nodes import TOP, UNINITIALIZED_THIS, Node, Scope
from jextant_bytecode.ir.opcodes import Op


def lower(frames: Frames, labels: Iterator[Label], max_locals: int) -> tuple[Code, dict[int, Node]]:
    """The code, and the node of each instruction by its position there.

    The nodes must have their handlers apart. `labels` are unused, and `max_locals` is a minimum.
    """
    nodes = frames.nodes
    allocations = {Label(at): next(labels) for at, n in enumerate(nodes) if n.op is Op.NEW}
    items: list[Item] = []
    placed: dict[int, Node] = {}
    runs: list[tuple[Label, Scope]] = []
    scope = Scope()
    for index, node in enumerate(nodes):
        if isinstance(node.item, Label):
            items.append(node.item)
            continue
        if (node.scope.catches, node.scope.variables) != (scope.catches, scope.variables):
            runs.append((next(labels), node.scope))
            items.append(runs[-1][0])
        if node.op is Op.NEW:
            items.append(allocations[Label(index)])
        if node.scope.line is not None and node.scope.line != scope.line:
            items.append(Line(node.scope.line))
        scope = node.scope
        if index and isinstance(nodes[index - 1].item, Label):
            items.append(_frame(frames.states[index], frames.graph.live[index], allocations))
        placed[len(items)] = node
        if isinstance(node.item, Local):
            max_locals = max(max_locals, node.item.slot + node.item.op.pops)
        items.append(node.item)
    runs.append((next(labels), Scope()))
    return Code((*items, runs[-1][0]), max_locals, _handlers(runs), _variables(runs)), placed


def with_handlers_apart(nodes: Sequence[Node]) -> list[Node]:
    """C1 gives up on a handler that a jump leads to as well."""
    handlers = {catch.handler for node in nodes for catch in node.scope.catches}
    result = [nodes[0]]
    for node in nodes[1:]:
        last = result[-1]
        if (
            node.op is None
            and last.op is None
            and last.item in handlers
            and node.item not in handlers
        ):
            result.append(Node(Simple(Op.NOP), replace(last.scope, catches=())))
        result.append(node)
    return result


def _frame(state: FrameState, live: int, allocations: Mapping[Label, Label]) -> Frame:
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


def _handlers(runs: Sequence[tuple[Label, Scope]]) -> tuple[Handler, ...]:
    handlers: list[Handler] = []
    start, catches = runs[0][0], runs[0][1].catches
    for label, scope in runs:
        if scope.catches != catches:
            handlers += [Handler(start, label, catch.handler, catch.caught) for catch in catches]
            start, catches = label, scope.catches
    return tuple(handlers)


def _variables(runs: Sequence[tuple[Label, Scope]]) -> tuple[Variable, ...]:
    finished: dict[tuple[Label, Label, int, str], Variable] = {}
    started: dict[Variable, Label] = {}
    for label, scope in runs:
        for variable in [each for each in started if each not in scope.variables]:
            start = started.pop(variable)
            # The JVM refuses two entries that agree in these.
            key = (start, label, variable.slot, variable.name)
            finished[key] = replace(variable, start=start, end=label)
        for variable in scope.variables:
            started.setdefault(variable, label)
    return tuple(finished.values())
