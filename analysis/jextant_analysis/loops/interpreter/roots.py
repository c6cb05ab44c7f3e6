"""Starts a run at a root: `main`, or a method whose callers are not known."""

from contextlib import suppress

from jextant_analysis.loops.flow.source_names import name_of
from jextant_analysis.loops.heap.memory import Memory
from jextant_analysis.loops.heap.state import HeapState, UnreachableError
from jextant_analysis.loops.heap.values import AccessPath, Ref, SiteKind
from jextant_analysis.loops.integers.linear import ZERO
from jextant_analysis.loops.interpreter.blocks import walk
from jextant_analysis.loops.interpreter.calls import initialize
from jextant_analysis.loops.interpreter.events import (
    Access,
    Activation,
    Barrier,
    Event,
    Failure,
    ThrowPath,
)
from jextant_analysis.loops.interpreter.run import MALFORMED, Cursor, RunState
from jextant_analysis.loops.limits import Meter, UndecidedError, WorkBudget, undecided_on_failure
from jextant_analysis.loops.world import World
from jextant_bytecode.classes import CONSTRUCTOR, INITIALIZER, MethodInfo
from jextant_bytecode.ir.ssa import Parameter
from jextant_bytecode.linking.initialization import started_before

MAIN = ("main", "([Ljava/lang/String;)V")
# How deep calls are followed. A run from `main` stands for the whole program.
_DEPTH = 4
_MAIN_DEPTH = 16
_MAIN_SHARE = 20


class Interpreter:
    def __init__(self, world: World, budget: WorkBudget):
        self.world, self.budget = world, budget
        self._self_contained: dict[MethodInfo, bool] = {}

    def run(self, method: MethodInfo, *, is_main: bool = False) -> RunState:
        """Interprets the method. Past the budget, it retries with fewer callees."""
        is_program = is_main or (method.name, method.descriptor) == MAIN
        steps = self.budget.steps * (_MAIN_SHARE if is_program else 1)
        depth = _MAIN_DEPTH if is_program else _DEPTH
        try:
            return self._run(method, depth, steps, is_main)
        except UndecidedError:
            return self._run(method, 0, steps, is_main)

    @undecided_on_failure()
    def _run(self, method: MethodInfo, depth: int, steps: int, is_main: bool) -> RunState:
        program = self.world.program
        forest = program.forest(method)
        if forest is None:
            has_jsr = program.classes.code(method).has_subroutines
            raise UndecidedError("the method has subroutines (jsr)" if has_jsr else MALFORMED)
        if not forest.is_reducible:
            raise UndecidedError("the control flow is irreducible")
        finals_are_set = method.name not in (CONSTRUCTOR, INITIALIZER)
        memory = Memory(program.hierarchy, self.budget, Meter(steps), finals_are_set)
        run = RunState(self.world, memory, depth, walk, self._is_self_contained)
        frame = Activation(method, forest, 0, is_judged=True)
        state = HeapState(statics_escaped=not is_main)
        _receive_arguments(memory, frame)
        with suppress(UnreachableError):
            if is_main:
                initialize(Cursor(run, frame, 0, state), method.owner)
            state.ready |= set(started_before(program.hierarchy, method))
            walk(run, frame, None, state)
        return run

    def _is_self_contained(self, initializer: MethodInfo) -> bool:
        """Whether its timing is unobservable: it cannot throw, and touches only its own class."""
        if initializer not in self._self_contained and self.world.program.is_own(initializer):
            self._self_contained[initializer] = False
            try:
                run = self._run(initializer, _DEPTH, self.budget.steps, is_main=False)
            except UndecidedError:
                return False
            owner = initializer.owner
            self._self_contained[initializer] = all(_is_local(owner, each) for each in run.events)
        return self._self_contained.get(initializer, False)


def _is_local(owner: str, event: Event) -> bool:
    if isinstance(event, Access):
        sites = (target.site for target in event.holder.targets)
        return all(s.kind is SiteKind.NEW or s.type.startswith(f"{owner}.") for s in sites)
    return not isinstance(event, Failure | ThrowPath | Barrier)


def _receive_arguments(memory: Memory, frame: Activation) -> None:
    method = frame.method
    for parameter, type_ in zip(frame.forest.parameters, method.argument_types, strict=True):
        value = memory.unknown(parameter, type_, (), SiteKind.GIVEN)
        if isinstance(value, Ref):
            path = AccessPath(parameter, name_of(method, frame.forest, parameter), named=True)
            is_this = parameter == Parameter(0, 0) and not method.is_static
            value = value._replace(null=ZERO if is_this else value.null, path=path)
        frame.values[parameter] = value
