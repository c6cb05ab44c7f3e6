"""The state of one run from a root method, and the operations of one instruction on it."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from jextant_analysis.loops.flow.forest import NestedLoop
from jextant_analysis.loops.heap.escape import escape
from jextant_analysis.loops.heap.memory import Memory
from jextant_analysis.loops.heap.state import HeapField, HeapState, UnreachableError
from jextant_analysis.loops.heap.values import Compared, Long, Ref, Stored, Value
from jextant_analysis.loops.integers.linear import FALSE, ZERO, Facts, Linear, Symbol, at_most
from jextant_analysis.loops.interpreter.events import (
    Activation,
    Barrier,
    CodePoint,
    Event,
    Failure,
    Risk,
    Unfollowed,
)
from jextant_analysis.loops.limits import UndecidedError
from jextant_analysis.loops.world import World
from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.descriptors import is_reference
from jextant_bytecode.ir.cfg import Block

MALFORMED = "the code would not pass the verifier"


class Edge(NamedTuple):
    """A way out of a block, with the values of the target's phis, or with the method's result.

    `test` has the symbols that decide whether it is taken, or is None if more than symbols do.
    """

    source: Block
    target: Block | None
    state: HeapState
    values: Sequence[Value]
    test: frozenset[Symbol] | None = None
    is_exceptional: bool = False


@dataclass
class RunState:
    """`depth` limits the calls that are followed. `refuted` has the guesses found to be wrong.

    `walk` is passed in because the modules for calls, loops and blocks would import each other.
    """

    world: World
    memory: Memory
    depth: int
    walk: Callable[["RunState", Activation, NestedLoop | None, HeapState], list[Edge]]
    is_self_contained: Callable[[MethodInfo], bool]
    events: list[Event] = field(default_factory=list)
    contexts: dict[Hashable, int] = field(default_factory=dict)
    refuted: set[Hashable] = field(default_factory=set)


class Cursor:
    """The instruction being interpreted, with the state that it changes."""

    def __init__(self, run: RunState, frame: Activation, position: int, state: HeapState):
        self.run, self.memory, self.state = run, run.memory, state
        self.point, self.key = CodePoint(frame, position), (frame.number, position)

    def fail(self, risk: Risk) -> None:
        self.run.events.append(Failure(self.point, risk))

    def require(self, facts: Facts, risk: Risk) -> None:
        """A check of the JVM. The code after it knows that it passed."""
        if not self.memory.solver.proves(self.state.facts, facts):
            self.fail(risk)
            if FALSE in facts:
                raise UnreachableError
            self.state.assume(facts)

    def unknown(self, type_: str) -> Value:
        return self.memory.unknown(self.key, type_, self.memory.loops)

    def unknown_object(self, type_: str) -> Ref:
        return reference(self.unknown(type_))._replace(null=ZERO)

    def integer(self, value: Value) -> Linear:
        """The value of an int after any overflow."""
        return self.memory.arithmetic.fit(self.state, modular(value))

    def stored(self, field_: HeapField, value: Value) -> Stored:
        """The value as a tracked field holds it."""
        return reference(value) if is_reference(field_.descriptor) else self.integer(value)

    def dereference(self, value: Value) -> Ref:
        ref = reference(value)
        if ref.null != ZERO:
            is_there = at_most(ref.null, ZERO) if ref.targets else FALSE
            self.require(frozenset({is_there}), Risk.NULL)
        if len(ref.targets) == 1:
            self.state.assume(ref.targets[0].guard)
        return ref._replace(null=ZERO)

    def barrier(self, what: str, risk: Risk | None = None) -> None:
        """Makes the verdicts of the enclosing loops unknown. With a `risk`, it may throw too."""
        self.run.events.append(Barrier(self.point, what, is_unknown=True))
        if risk:
            self.fail(risk)

    def run_unknown(self, handed: Iterable[Value] = (), methods: Sequence[MethodInfo] = ()) -> None:
        """Applies code that is not followed: `methods`, or what is outside the inputs."""
        world, state = self.run.world, self.state
        sites = [each.site for value in handed if isinstance(value, Ref) for each in value.targets]
        if not state.statics_escaped:
            for names in (world.touched_by_callbacks, world.statics_touched(tuple(methods))):
                state.statics_escaped |= names is None
                sites += map(self.memory.static, sorted(names or ()))
        escape(self.memory, state, (self.key, state.epoch), sites)
        if methods and self.point.frame.is_judged:
            self.run.events.append(Unfollowed(methods))

    def synchronize(self, what: str) -> None:
        """Other threads' writes become visible, which has the effect of unknown code."""
        self.run.events.append(Barrier(self.point, what, is_unknown=False))
        self.run_unknown()


def reference(value: Value) -> Ref:
    if not isinstance(value, Ref):
        raise UndecidedError(MALFORMED)
    return value


def modular(value: Value) -> Linear:
    """An int or a long, up to overflow."""
    if isinstance(value, Compared):
        return value.result
    if not isinstance(value, Linear | Long):
        raise UndecidedError(MALFORMED)
    return value.value if isinstance(value, Long) else value
