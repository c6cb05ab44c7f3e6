"""Makes passes over a loop until what a pass assumes of one iteration holds for the next."""

from collections.abc import Sequence

from jextant_analysis.loops.flow.forest import NestedLoop
from jextant_analysis.loops.heap.aged_writes import before_now, closed_limit
from jextant_analysis.loops.heap.meet import Arrival, merge
from jextant_analysis.loops.heap.state import HeapState, UnreachableError, symbols_in_write
from jextant_analysis.loops.heap.values import HeapSite, symbols_in_value
from jextant_analysis.loops.integers.linear import (
    ZERO,
    Facts,
    Linear,
    Symbol,
    at_most,
    either,
    symbols_in,
    symbols_of,
    variable,
)
from jextant_analysis.loops.integers.solver import connected
from jextant_analysis.loops.integers.symbols import NATURAL, Role
from jextant_analysis.loops.interpreter.calls import InitializeFirstError, run_initializer
from jextant_analysis.loops.interpreter.events import Activation, LoopRun
from jextant_analysis.loops.interpreter.iterations import Iterations
from jextant_analysis.loops.interpreter.run import Cursor, Edge, RunState
from jextant_analysis.loops.interpreter.variables import LoopVariables
from jextant_analysis.loops.limits import TOO_DEEP, UndecidedError

_PASSES = 24
_NESTING = 24


def run_loop(run: RunState, frame: Activation, loop: NestedLoop, entry: Arrival) -> list[Edge]:
    """Interprets a loop to its fixed point, and returns its exit edges."""
    if len(run.memory.loops) >= _NESTING:
        raise UndecidedError(TOO_DEEP)
    while True:
        mark = len(run.events)
        try:
            return _FixedPoint(run, frame, loop, entry).exits()
        except InitializeFirstError as error:
            if run.memory.loops:
                raise
            del run.events[mark:]
            run.refuted.add(error.initializer)
            step = Cursor(run, frame, loop.header.positions.start, entry.state)
            try:
                run_initializer(step, error.initializer)
            except UnreachableError:
                return []


class _FixedPoint:
    def __init__(self, run: RunState, frame: Activation, loop: NestedLoop, entry: Arrival):
        self._run, self._memory, self._frame, self._loop = run, run.memory, frame, loop
        self._entry, self._outer = entry, run.memory.loops
        key = (frame.number, loop.ordinal)
        self._counter = run.memory.symbols.new(key, NATURAL, self._outer, Role.COUNTER).terms[0][0]

    def exits(self) -> list[Edge]:
        run, mark = self._run, len(self._run.events)
        self._memory.loops = (*self._outer, self._counter)
        try:
            variables = LoopVariables(run, self._frame, self._loop, self._entry)
            iterations = Iterations(self._memory, self._entry.state)
            back, exits = self._settle(variables, iterations)
        finally:
            self._memory.loops = self._outer
        if self._frame.is_judged:
            states = [*filter(None, [back]), *(edge.state for edge in exits), self._entry.state]
            escaped = frozenset.union(*(state.escaped for state in states))
            found = (run.events[mark:], variables.carried(), variables.early_exit(exits), escaped)
            run.events.append(LoopRun(self._frame, self._loop, self._counter, *found))
        self._leave(iterations, back, exits)
        return exits

    def _settle(
        self, variables: LoopVariables, iterations: Iterations
    ) -> tuple[HeapState | None, list[Edge]]:
        run, memory, header = self._run, self._memory, self._loop.header
        mark = len(run.events)
        for _ in range(_PASSES):
            del run.events[mark:]
            lookups, head = len(memory.lookups), iterations.at_head()
            variables.assume(head)
            edges = run.walk(run, self._frame, self._loop, head)
            exits = [edge for edge in edges if edge.target is not header]
            arrivals = [Arrival(e.state, e.values) for e in edges if e.target is header]
            if not arrivals:
                iterations.forget()
                return None, exits
            back = merge(memory, (self._counter, "back"), arrivals)
            seen = memory.lookups[lookups:]
            if variables.changes_rotation(back):
                continue
            # Both must run, since each prepares the next pass.
            if variables.hold(back) & iterations.hold(back.state, seen, variables.is_rotated):
                return back.state, exits
        raise UndecidedError("the mappings of a loop do not settle")

    def _leave(self, iterations: Iterations, back: HeapState | None, exits: Sequence[Edge]) -> None:
        memory, counter, forest = self._memory, self._counter, self._frame.forest
        passed = self._passed(back)
        normal = [edge.state for edge in exits if not edge.is_exceptional]
        limit = before_now(memory, counter)
        closed = closed_limit(memory, counter, passed, normal) if iterations.has_writes else limit
        unfinished = frozenset[HeapSite]().union(*(state.allocated for state in normal))
        live_out = [self._frame.values.get(each) for each in forest.live_out[self._loop]]
        for edge in exits:
            binding = (limit, None) if edge.is_exceptional else (closed, unfinished)
            added = iterations.at_exit(edge.state, *binding)
            edge.state.allocated |= back.allocated if back else frozenset()
            needed = frozenset[Symbol]().union(
                *map(symbols_in_write, added), *map(symbols_in_value, (*live_out, *edge.values))
            )
            if edge.source is not self._loop.header:
                needed |= {counter}  # That this iteration began says something of the limit.
            edge.state.facts = self._kept(edge.state.facts, needed)
            if counter in needed or counter in symbols_of(edge.state.facts):
                self._count(edge.state, passed if back else None)

    def _passed(self, back: HeapState | None) -> list[Linear]:
        """The upper limits on the counter that every whole iteration has met."""
        varying, counter = self._memory.symbols.varying, self._counter
        return sorted(
            fact
            for fact in (back.facts if back else ())
            if isinstance(fact, Linear) and fact.coefficient(counter) < 0
            if varying(symbols_in(fact), counter) == {counter}
        )

    def _kept(self, facts: Facts, needed: frozenset[Symbol]) -> Facts:
        """Drops the facts about the last iteration's symbols, unless those are still `needed`."""
        symbols, counter = self._memory.symbols, self._counter
        new = facts - self._entry.state.facts
        local = frozenset(each for each in new if symbols.varying(symbols_in(each), counter))
        return (facts - local).union(
            connected(local, needed, lambda n: counter in symbols[n].loops)
        )

    def _count(self, state: HeapState, passed: Sequence[Linear] | None) -> None:
        """Either no iteration is complete, or the one before this one met the limits."""
        counter = variable(self._counter)
        is_first = at_most(counter, ZERO)
        if passed is None:
            state.assume(frozenset({is_first}))
            return
        limits = {each.substitute({self._counter: counter.shifted(-1)}) for each in passed}
        facts, at_first = state.facts, {self._counter: ZERO}
        proves = self._memory.solver.proves
        always = {each for each in limits if proves(facts, [each.substitute(at_first)])}
        state.assume(either([[is_first], limits - always]) | always)
