"""Induction variables and integer invariants. Each pass assumes guesses, and then checks them."""

from collections.abc import Hashable, Sequence

from jextant_analysis.loops.heap.state import HeapState
from jextant_analysis.loops.heap.values import Long, Value
from jextant_analysis.loops.integers.arithmetic import inside, reduced
from jextant_analysis.loops.integers.linear import (
    ZERO,
    Facts,
    Linear,
    Symbol,
    all_of,
    at_most,
    either,
    less,
    number,
    substitute,
    symbols_in,
    variable,
    within,
)
from jextant_analysis.loops.integers.symbols import INT, LONG, Range
from jextant_analysis.loops.interpreter.run import RunState, modular


class Integer:
    """Affine in the counter if it has a `step`, and otherwise a symbol with some invariants."""

    def __init__(
        self, run: RunState, key: Hashable, entry: HeapState, start: Value, step: int | None
    ):
        self._run, self._memory, self._key, self._entry = run, run.memory, key, entry
        self._loop = run.memory.loops[-1]
        self._range = LONG if isinstance(start, Long) else INT
        self._start = run.memory.arithmetic.fit(entry, modular(start), self._range)
        self._own = run.memory.symbols.new(key, self._range, run.memory.loops)
        self.symbol: Symbol = self._own.terms[0][0]
        self.step = None if (key, "step") in run.refuted else step
        self._is_strided = False
        self._invariants: dict[Hashable, Facts] = {}

    @property
    def value(self) -> Linear:
        return self._own if self.step is None else self._start.plus(variable(self._loop), self.step)

    @property
    def is_induction(self) -> bool:
        """Whether each iteration adds the same amount, which need not be a constant."""
        return self.step is not None or self._is_strided

    def guess(self, counters: Sequence["Integer"], bounds: Sequence[Linear]) -> None:
        """Guesses the invariants that hold on entry, and that no pass has refuted."""
        first = {self.symbol: self._start, self._loop: ZERO}
        guesses = self._of_scalar(counters) if self.step is None else self._of_counter(bounds)
        self._invariants = {
            name: facts
            for name, facts in guesses.items()
            if (self._key, name) not in self._run.refuted
            if self._memory.solver.proves(self._entry.facts, substitute(facts, first))
        }

    def at_head(self, state: HeapState) -> Value:
        state.assume(frozenset().union(*self._invariants.values()))
        return Long(self.value) if self._range is LONG else self.value

    def holds(self, state: HeapState, end: Value) -> bool:
        """Whether the next iteration may assume the same. If not, the next pass assumes less."""
        change = reduced(modular(end).minus(self.value), self._range)
        is_open = (self._key, "step") not in self._run.refuted
        if self.step is not None and change != ZERO.shifted(self.step):
            self._run.refuted.add((self._key, "step"))
            self.step = None
            return False
        if self.step is None and not change.terms and is_open:
            self.step = change.constant
            return False
        self._is_strided = not self._memory.symbols.varying(symbols_in(change), self._loop)
        following = {self._loop: variable(self._loop).shifted(1)}
        if self.step is None and self._invariants:
            following[self.symbol] = self._memory.arithmetic.fit(state, modular(end), self._range)
        wrong = {
            (self._key, name)
            for name, facts in self._invariants.items()
            if not self._memory.solver.proves(state.facts, substitute(facts, following))
        }
        self._run.refuted |= wrong
        return not wrong

    def _of_counter(self, bounds: Sequence[Linear]) -> dict[Hashable, Facts]:
        assert self.step is not None
        value, stride, (low, high) = self.value, abs(self.step), self._range
        # One that has just overflowed is negative, and the next array access ends the loop.
        is_doubtful = (self._key, "fits") in self._run.refuted
        name, slack = ("nearly fits", stride) if is_doubtful else ("fits", 0)
        guesses: dict[Hashable, Facts] = {name: inside(value, Range(low - slack, high + slack))}
        if self.step < 0:
            guesses["nearly natural"] = all_of([value.shifted(stride)])
        for at, bound in enumerate(bounds):
            gap = at_most(value, bound) if self.step > 0 else at_most(bound, value)
            guesses |= {(at, strict): all_of([gap.shifted(-strict)]) for strict in (0, 1)}
        return guesses

    def _of_scalar(self, counters: Sequence["Integer"]) -> dict[Hashable, Facts]:
        """Candidate invariants for a counter, a flag, and the index of a running maximum."""
        if self._range is LONG:
            return {}
        value, start = self._own, self._start
        guesses: dict[Hashable, Facts] = {
            "grows": all_of([at_most(start, value)]),
            "shrinks": all_of([at_most(value, start)]),
            "natural": all_of([value]),
            "toggles": within(value, number(2)),
            "counts": all_of([at_most(value, start.plus(variable(self._loop)))]),
        }
        for each in counters:
            if each.step:
                sign = 1 if each.step > 0 else -1
                signed, first, front = (x.times(sign) for x in (value, start, each.value))
                guesses[each.symbol] = either([[at_most(signed, first)], [less(signed, front)]])
        return guesses
