"""The editor's form of code: a list in which each instruction carries its own line and handlers.

Stack map frames shrink to type hints at the labels, from which `lowering` makes whole frames again.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.body import Body, InlinedCall, Origin
from jextant_bytecode.ir.instructions import (
    Frame,
    FrameType,
    Instruction,
    Jump,
    Label,
    Line,
    Simple,
    Switch,
    Variable,
)
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.size import size_of
from jextant_bytecode.ir.stack_effects import ENDS_FLOW

# The types of a frame that are not classes, as the StackMapTable attribute numbers them.
TOP, INT, FLOAT, DOUBLE, LONG, NULL, UNINITIALIZED_THIS = range(7)


class RefusedError(Exception):
    """An edit is not safe, or not possible. The message says why, as a lower-case clause."""


@dataclass(frozen=True, slots=True)
class Catch:
    handler: Label
    caught: str | None


@dataclass(frozen=True, slots=True)
class Scope:
    """An instruction's line, handlers, named variables and inline chain, the outermost first."""

    line: int | None = None
    catches: tuple[Catch, ...] = ()
    variables: tuple[Variable, ...] = ()
    inlined: tuple[MethodInfo, ...] = ()


@dataclass(frozen=True, slots=True)
class Hint:
    """The classes that a frame declares, by slot. `stack` describes the top of the stack."""

    locals: Mapping[int, str] = field(default_factory=dict)
    stack: tuple[str | None, ...] = ()


NO_HINT = Hint()


@dataclass(frozen=True, slots=True)
class Node:
    """An instruction or a label. `position` is where it stood when the editor opened the body, and
    None if it is new. `is_tracked` marks the allocation that escape analysis is following.
    """

    item: Instruction | Label
    scope: Scope
    position: int | None = None
    hint: Hint = NO_HINT
    is_tracked: bool = False
    inlined_calls: tuple[InlinedCall, ...] = ()
    origin: Origin | None = None
    # None for a label.
    op: Op | None = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "op", None if isinstance(self.item, Label) else self.item.op)

    def becomes(self, *items: Instruction | Label) -> list["Node"]:
        """New nodes in the same scope."""
        return [Node(item, self.scope) for item in items]

    def redirected(self, targets: Mapping[Label, Label]) -> Self:
        """A copy that jumps to the new targets."""
        item = self.item
        if isinstance(item, Jump):
            item = replace(item, target=targets.get(item.target, item.target))
        elif isinstance(item, Switch):
            cases = tuple(targets.get(each, each) for each in item.targets)
            item = replace(item, targets=cases, default=targets.get(item.default, item.default))
        return replace(self, item=item)

    def goto(self, target: Label) -> "Node":
        """A new jump in the same scope."""
        return Node(Jump(Op.GOTO, target), self.scope)

    @property
    def falls_through(self) -> bool:
        return self.op not in ENDS_FLOW

    @property
    def label(self) -> Label:
        assert isinstance(self.item, Label)
        return self.item


# For some indexes of a list of nodes, what takes each one's place.
Edit = Mapping[int, Sequence[Node]]


def edited(nodes: Sequence[Node], edits: Iterable[Edit]) -> list[Node]:
    """The inlined calls of a node that goes pass to the next instruction, or to a new `nop`."""
    changes = {index: new for edit in edits for index, new in edit.items()}
    result: list[Node] = []
    calls: tuple[InlinedCall, ...] = ()
    for index, node in enumerate(nodes):
        new = changes.get(index, (node,))
        if node.inlined_calls and not any(each.inlined_calls is node.inlined_calls for each in new):
            calls += node.inlined_calls
        if calls and new:
            first, *rest = new
            if first.op is None:
                new = [Node(Simple(Op.NOP), nodes[index - 1].scope, inlined_calls=calls), *new]
            else:
                new = [replace(first, inlined_calls=calls + first.inlined_calls), *rest]
            calls = ()
        result += new
    return result


def size_of_nodes(nodes: Iterable[Node]) -> int:
    return size_of(node.item for node in nodes)


def read_nodes(body: Body) -> list[Node]:
    code = body.code
    places = code.label_positions()
    handlers = [
        (range(places[each.start], places[each.end]), Catch(each.handler, each.caught))
        for each in code.handlers
    ]
    scopes = [(range(places[each.start], places[each.end]), each) for each in code.variables]
    nodes: list[Node] = []
    labels: list[Label] = []
    scope, hint = Scope(), NO_HINT
    for position, item in enumerate(code.items):
        if isinstance(item, Line):
            scope = replace(scope, line=item.number)
        elif isinstance(item, Frame):
            hint = hint_of(dict(enumerate(_by_slot(item.locals))), _by_slot(item.stack))
        elif isinstance(item, Label):
            labels.append(item)
            catches = tuple(catch for span, catch in handlers if position in span)
            variables = tuple(variable for span, variable in scopes if position in span)
            scope = Scope(scope.line, catches, variables)
        else:
            nodes += [Node(label, scope, hint=hint) for label in labels]
            calls, origin = body.inlined_calls.get(position, ()), body.origins.get(position)
            nodes.append(Node(item, scope, position, inlined_calls=calls, origin=origin))
            labels, hint = [], NO_HINT
    return nodes


def hint_of(locals_: Mapping[int, FrameType], stack: Iterable[FrameType]) -> Hint:
    return Hint(
        {slot: type_ for slot, type_ in locals_.items() if isinstance(type_, str)},
        tuple(type_ if isinstance(type_, str) else None for type_ in stack),
    )


def _by_slot(types: Iterable[FrameType]) -> list[FrameType]:
    return [slot for each in types for slot in ((each, TOP) if each in (LONG, DOUBLE) else (each,))]
