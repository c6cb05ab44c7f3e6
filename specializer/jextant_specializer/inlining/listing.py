"""Code in a form that is easy to edit: each instruction carries its own line and handlers.

Stack map frames shrink to hints at the labels, from which `writing` makes whole frames again.
"""

import itertools
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from jextant_bytecode.classes import OBJECT, MethodInfo
from jextant_bytecode.code.instructions import (
    Code,
    Frame,
    FrameType,
    Instruction,
    Invoke,
    Label,
    Line,
    Variable,
)
from jextant_bytecode.code.opcodes import Op

# The types of a frame that are not classes, as the StackMapTable attribute numbers them.
TOP, INT, FLOAT, DOUBLE, LONG, NULL, UNINITIALIZED_THIS = range(7)

GET_CLASS = Invoke(Op.INVOKEVIRTUAL, OBJECT, "getClass", "()Ljava/lang/Class;")


class RefusedError(Exception):
    """A step is not safe. The message says why, as a lower-case clause."""


@dataclass(frozen=True, slots=True)
class Catch:
    handler: Label
    caught: str | None


@dataclass(frozen=True, slots=True)
class Context:
    """What holds around an instruction. It came through the `inlined` methods, outermost first."""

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
    """An instruction or a label. Only those that the host came with have a `position`.

    `is_tracked` marks the allocation whose escape is being analysed.
    """

    item: Instruction | Label
    context: Context
    position: int | None = None
    hint: Hint = NO_HINT
    is_tracked: bool = False
    # None for a label.
    op: Op | None = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "op", None if isinstance(self.item, Label) else self.item.op)

    def becomes(self, *items: Instruction | Label) -> list["Node"]:
        """New nodes in the same context."""
        return [Node(item, self.context) for item in items]


# For some indexes of a list of nodes, what takes each one's place.
Edit = Mapping[int, Sequence[Node]]


def edited(nodes: Sequence[Node], edits: Iterable[Edit]) -> list[Node]:
    changes = {index: new for edit in edits for index, new in edit.items()}
    return [new for index, node in enumerate(nodes) for new in changes.get(index, (node,))]


class Names:
    """Hands out labels and local variables that the host does not use."""

    def __init__(self, code: Code, first_slot: int):
        used = [item.number for item in code.items if isinstance(item, Label)]
        self._labels = itertools.count(max(used, default=-1) + 1)
        self.first_slot = self._next_slot = first_slot

    def label(self) -> Label:
        return Label(next(self._labels))

    def variable(self, width: int) -> int:
        self._next_slot += width
        return self._next_slot - width


def read_nodes(code: Code) -> list[Node]:
    places = {item: at for at, item in enumerate(code.items) if isinstance(item, Label)}
    handlers = [
        (range(places[each.start], places[each.end]), Catch(each.handler, each.caught))
        for each in code.handlers
    ]
    scopes = [(range(places[each.start], places[each.end]), each) for each in code.variables]
    nodes: list[Node] = []
    labels: list[Label] = []
    context, hint = Context(), NO_HINT
    for position, item in enumerate(code.items):
        if isinstance(item, Line):
            context = replace(context, line=item.number)
        elif isinstance(item, Frame):
            hint = hint_of(dict(enumerate(_by_slot(item.locals))), _by_slot(item.stack))
        elif isinstance(item, Label):
            labels.append(item)
            catches = tuple(catch for span, catch in handlers if position in span)
            variables = tuple(variable for span, variable in scopes if position in span)
            context = Context(context.line, catches, variables)
        else:
            nodes += [Node(label, context, hint=hint) for label in labels]
            nodes.append(Node(item, context, position))
            labels, hint = [], NO_HINT
    return nodes


def hint_of(locals_: Mapping[int, FrameType], stack: Iterable[FrameType]) -> Hint:
    return Hint(
        {slot: type_ for slot, type_ in locals_.items() if isinstance(type_, str)},
        tuple(type_ if isinstance(type_, str) else None for type_ in stack),
    )


def _by_slot(types: Iterable[FrameType]) -> list[FrameType]:
    return [slot for each in types for slot in ((each, TOP) if each in (LONG, DOUBLE) else (each,))]
