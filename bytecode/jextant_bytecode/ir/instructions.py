"""A method's code as an immutable list. Labels, lines and frames stand among the instructions.

A *position* is a place in that list. A call's *index* is its place among the method's calls.
"""

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import ClassVar

from jextant_bytecode.classes import OBJECT, MethodRef
from jextant_bytecode.ir.constants import Constant, Dynamic
from jextant_bytecode.ir.opcodes import Op


@dataclass(frozen=True, slots=True)
class Label:
    number: int


@dataclass(frozen=True, slots=True)
class Line:
    number: int


# A primitive type's tag, a class, or the label of the `new` whose object is not yet constructed.
FrameType = int | str | Label


@dataclass(frozen=True, slots=True)
class Frame:
    """A stack map frame that the compiler wrote. New code needs none: the bridge adds them."""

    locals: tuple[FrameType, ...]
    stack: tuple[FrameType, ...]


@dataclass(frozen=True, slots=True)
class Simple:
    op: Op


@dataclass(frozen=True, slots=True)
class Immediate:
    op: Op
    operand: int


@dataclass(frozen=True, slots=True)
class Local:
    op: Op
    slot: int


@dataclass(frozen=True, slots=True)
class Increment:
    op: ClassVar[Op] = Op.IINC
    slot: int
    amount: int


@dataclass(frozen=True, slots=True)
class LoadConstant:
    op: ClassVar[Op] = Op.LDC
    constant: Constant


@dataclass(frozen=True, slots=True)
class TypeOperation:
    op: Op
    class_name: str


@dataclass(frozen=True, slots=True)
class NewMatrix:
    op: ClassVar[Op] = Op.MULTIANEWARRAY
    descriptor: str
    dimensions: int


@dataclass(frozen=True, slots=True)
class FieldAccess:
    op: Op
    owner: str
    name: str
    descriptor: str


@dataclass(frozen=True, slots=True)
class Invoke:
    op: Op
    owner: str
    name: str
    descriptor: str
    is_interface: bool = False

    @property
    def ref(self) -> MethodRef:
        return MethodRef(self.owner, self.name, self.descriptor)

    @property
    def is_virtual(self) -> bool:
        return self.op in (Op.INVOKEVIRTUAL, Op.INVOKEINTERFACE)


@dataclass(frozen=True, slots=True)
class InvokeDynamic:
    op: ClassVar[Op] = Op.INVOKEDYNAMIC
    site: Dynamic


@dataclass(frozen=True, slots=True)
class Jump:
    op: Op
    target: Label


@dataclass(frozen=True, slots=True)
class Switch:
    op: Op
    keys: tuple[int, ...]
    targets: tuple[Label, ...]
    default: Label


GET_CLASS = Invoke(Op.INVOKEVIRTUAL, OBJECT, "getClass", "()Ljava/lang/Class;")
REQUIRE_NON_NULL = Invoke(
    Op.INVOKESTATIC, "java/util/Objects", "requireNonNull", f"(L{OBJECT};)L{OBJECT};"
)

Marker = Label | Line | Frame
Instruction = (
    Simple
    | Immediate
    | Local
    | Increment
    | LoadConstant
    | TypeOperation
    | NewMatrix
    | FieldAccess
    | Invoke
    | InvokeDynamic
    | Jump
    | Switch
)
Item = Instruction | Marker


@dataclass(frozen=True, slots=True)
class Handler:
    """An entry of the exception table. `caught` is None for `finally`."""

    start: Label
    end: Label
    handler: Label
    caught: str | None


@dataclass(frozen=True, slots=True)
class Variable:
    """A local variable as a debugger shows it."""

    start: Label
    end: Label
    slot: int
    name: str
    descriptor: str
    signature: str | None


@dataclass(frozen=True, slots=True)
class Call:
    """A call that names its method, and where it stands."""

    index: int
    position: int
    line: int | None
    instruction: Invoke


@dataclass(frozen=True, slots=True)
class Code:
    items: tuple[Item, ...]
    max_locals: int
    handlers: tuple[Handler, ...] = ()
    variables: tuple[Variable, ...] = ()

    def instructions(self) -> Iterator[Instruction]:
        return (item for item in self.items if not isinstance(item, Marker))

    def virtual_calls(self) -> list[Call]:
        return [call for call in self.calls() if call.instruction.is_virtual]

    def calls(self) -> list[Call]:
        calls, index, line = [], 0, None
        for position, item in enumerate(self.items):
            if isinstance(item, Line):
                line = item.number
            elif isinstance(item, Invoke | InvokeDynamic):
                if isinstance(item, Invoke):
                    calls.append(Call(index, position, line, item))
                index += 1
        return calls

    def call_indexes(self) -> dict[int, int]:
        """The index of each call, `invokedynamic` included, by its position."""
        places = (at for at, x in enumerate(self.items) if isinstance(x, Invoke | InvokeDynamic))
        return {position: index for index, position in enumerate(places)}

    def label_positions(self) -> dict[Label, int]:
        return {item: at for at, item in enumerate(self.items) if isinstance(item, Label)}

    def line_at(self, position: int) -> int | None:
        """The line of the first instruction at or after the position."""
        while isinstance(self.items[position], Marker) and position + 1 < len(self.items):
            position += 1
        lines = (item for item in reversed(self.items[:position]) if isinstance(item, Line))
        return next((line.number for line in lines), None)

    @property
    def has_subroutines(self) -> bool:
        """Whether it uses `jsr` and `ret`, which compilers stopped writing with Java 6."""
        return any(instruction.op in (Op.JSR, Op.RET) for instruction in self.instructions())


def unused_labels(items: Iterable[Item]) -> Iterator[Label]:
    """An endless supply of labels that are not among `items`."""
    used = max((item.number for item in items if isinstance(item, Label)), default=-1)
    return map(Label, itertools.count(used + 1))
