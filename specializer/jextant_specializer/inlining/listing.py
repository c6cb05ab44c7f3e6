"""Code in a form that is easy to edit: each instruction carries its own line and handlers.

Stack map frames shrink to hints at the labels, from which `writing` makes whole frames again.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from jextant_bytecode.classes import OBJECT, MethodInfo
from jextant_bytecode.ir.instructions import (
    Code,
    Frame,
    FrameType,
    Instruction,
    Invoke,
    Label,
    Line,
    Simple,
    Variable,
    unused_labels,
)
from jextant_bytecode.ir.opcodes import Op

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
class Source:
    """A position in the original code of an inlined method, or with none, in the host's."""

    method: MethodInfo | None
    position: int


@dataclass(frozen=True, slots=True)
class Mark:
    """Stands where the call at `source` was inlined, so that a profile can still count it.

    `receiver` is the internal name of the object's class, if the inliner knows it.
    """

    source: Source
    callee: MethodInfo
    receiver: str | None


@dataclass(frozen=True, slots=True)
class Node:
    """An instruction or a label. Only those that the host came with have a `position`.

    `is_tracked` marks the allocation whose escape is being analysed. An instruction runs exactly
    as often as the calls in its `marks` would have. An inlined one has a `source`.
    """

    item: Instruction | Label
    context: Context
    position: int | None = None
    hint: Hint = NO_HINT
    is_tracked: bool = False
    marks: tuple[Mark, ...] = ()
    source: Source | None = None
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
    """The marks of a node that goes pass to the next instruction, or before a label to a `nop`."""
    changes = {index: new for edit in edits for index, new in edit.items()}
    result: list[Node] = []
    marks: tuple[Mark, ...] = ()
    for index, node in enumerate(nodes):
        new = changes.get(index, (node,))
        if node.marks and not any(each.marks is node.marks for each in new):
            marks += node.marks
        if marks and new:
            first, *rest = new
            if first.op is None:
                new = [Node(Simple(Op.NOP), nodes[index - 1].context, marks=marks), *new]
            else:
                new = [replace(first, marks=marks + first.marks), *rest]
            marks = ()
        result += new
    return result


class Names:
    """Hands out labels and local variables that the host does not use."""

    def __init__(self, code: Code, first_slot: int):
        self._labels = unused_labels(code.items)
        self.first_slot = self._next_slot = first_slot

    def label(self) -> Label:
        return next(self._labels)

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
