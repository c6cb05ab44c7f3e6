"""The events that the interpreter records. Only those of the last pass over a loop are kept."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from jextant_analysis.loops.flow.forest import LoopForest, NestedLoop
from jextant_analysis.loops.heap.state import HeapField
from jextant_analysis.loops.heap.values import HeapSite, Ref, Value
from jextant_analysis.loops.integers.linear import Facts, Linear, Symbol
from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir import ssa


@dataclass(eq=False)
class Activation:
    """A method in one calling context, which has the same `number` in every pass.

    It counts towards the verdicts (`is_judged`) unless a run with unknown callers subsumes it.
    """

    method: MethodInfo
    forest: LoopForest
    number: int
    is_judged: bool
    caller: "CodePoint | None" = None
    values: dict[ssa.Value, Value] = field(default_factory=dict)


class CodePoint(NamedTuple):
    frame: Activation
    position: int

    def stack(self) -> Iterator["CodePoint"]:
        """The point, and the calls that led to it."""
        point: CodePoint | None = self
        while point:
            yield point
            point = point.frame.caller


class Risk(StrEnum):
    NULL = "a reference may be null"
    BOUNDS = "an index may be out of bounds"
    DIVISION = "a divisor may be zero"
    CAST = "a cast may fail"
    STORE = "an array may refuse the type of an element"
    SIZE = "the size of an array may be negative"
    THROW = "a throw statement may be reached"
    CALL = "a call may throw"
    INITIALIZER = "a class initializer may throw"


class Failure(NamedTuple):
    point: CodePoint
    risk: Risk


class ThrowPath(NamedTuple):
    """Code that can only end in a `throw` was reached, and not walked."""

    frame: Activation
    positions: Sequence[int]


class Access(NamedTuple):
    """A read or a write of the heap. A field has the subscript 0."""

    point: CodePoint
    is_write: bool
    holder: Ref
    field: HeapField
    subscript: Linear
    facts: Facts


class Barrier(NamedTuple):
    """Synchronization or unknown code, which rules out a parallel verdict for enclosing loops."""

    point: CodePoint
    what: str
    is_unknown: bool


class Unfollowed(NamedTuple):
    """Methods that may be called in a context that the run does not interpret."""

    methods: Sequence[MethodInfo]


class LoopRun(NamedTuple):
    """`carried` has the loop-carried variables, each with its operator if it is a reduction.

    `early_exit` is the position of an exit that is not known in advance.
    """

    frame: Activation
    loop: NestedLoop
    counter: Symbol
    events: Sequence["Event"]
    carried: Mapping[ssa.Phi, str | None]
    early_exit: int | None
    escaped: frozenset[HeapSite]


Event = Failure | ThrowPath | Access | Barrier | Unfollowed | LoopRun
