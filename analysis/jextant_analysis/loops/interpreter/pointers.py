"""References that change from one iteration of a loop to the next."""

from collections.abc import Hashable, Mapping
from typing import NamedTuple, cast

from jextant_analysis.loops.heap.combination import Case, Combination, agreed_vectors, refined
from jextant_analysis.loops.heap.memory import Memory
from jextant_analysis.loops.heap.state import HeapState
from jextant_analysis.loops.heap.values import HeapSite, Pointee, Ref
from jextant_analysis.loops.integers.linear import (
    ZERO,
    Facts,
    Linear,
    equal,
    number,
    symbols_in,
    variable,
    within,
)
from jextant_analysis.loops.integers.symbols import ANY, FLAG, LENGTH, Range, Role

_MAX_PERIOD = 6


class Pointer:
    """A reference whose parts are expressions in the loop's counter, or None once refuted.

    So after `p = new Node(p)`, `p` is known to be the node of the previous iteration.
    """

    def __init__(self, memory: Memory, key: Hashable, start: Ref, entry: HeapState):
        self._memory, self._key, self.start = memory, key, start
        self._loop = memory.loops[-1]
        self._is_unchanged = True
        self._null: Linear | None = refined(start, entry.facts).null
        self._length: Linear | None = start.length
        self._vectors = agreed_vectors(start.targets)

    def at_head(self) -> Ref:
        if self._is_unchanged:
            return self.start
        targets = tuple(map(self._target, self._vectors))
        return Ref(
            targets,
            self._null or self._any("null", FLAG),
            self._length or self._any("length", LENGTH),
            self._any("choice", ANY) if len(targets) > 1 else ZERO,
        )

    def holds(self, state: HeapState, end: Ref) -> bool:
        if self._is_unchanged and end.is_same(self.start):
            return True
        before = (self._is_unchanged, self._null, self._length, dict(self._vectors))
        self._is_unchanged = False
        self._null = self._kept(self._null, refined(end, state.facts).null)
        if end.targets:
            is_first = not self._vectors
            self._length = (
                self._previous(end.length) if is_first else self._kept(self._length, end.length)
            )
        for site, vector, _ in end.targets:
            known = self._vectors.get(site) or tuple(map(self._previous, vector))
            self._vectors[site] = tuple(map(self._kept, known, vector))
        return before == (False, self._null, self._length, self._vectors)

    def _target(self, site: HeapSite) -> Pointee:
        parts = enumerate(self._vectors[site])
        target = Pointee(site, tuple(each or self._any((site, at), ANY) for at, each in parts))
        outer = self._memory.loops[:-1]
        if self._loop not in site.loops or target.current_loops()[: len(outer)] != outer:
            return target
        return target._replace(guard=within(target.vector[len(outer)], variable(self._loop)))

    def _any(self, name: Hashable, range_: Range) -> Linear:
        return self._memory.symbols.new((self._key, name), range_, self._memory.loops)

    def _previous(self, value: Linear) -> Linear | None:
        if self._memory.symbols.varying(symbols_in(value), self._loop) - {self._loop}:
            return None
        return value.substitute({self._loop: variable(self._loop).shifted(-1)})

    def _kept(self, guess: Linear | None, end: Linear) -> Linear | None:
        return guess if guess == self._previous(end) else None


class Rotation(NamedTuple):
    """Variables that take each other's values, as the old and the new grid of a stencil do.

    A variable is a phi, or a *cell*: a field of one object, which the loop uses like a local.
    One symbol stands for the phase of the rotation, so it stays known that no two are aliases.
    """

    sources: Mapping[Hashable, Hashable]
    values: Mapping[Hashable, Ref]
    facts: Facts

    def holds(self, ends: Mapping[Hashable, Ref | None]) -> bool:
        return all(self.values[source].is_same(ends[v]) for v, source in self.sources.items())


def find_rotation(
    memory: Memory, starts: Mapping[Hashable, Ref], ends: Mapping[Hashable, Ref]
) -> Rotation | None:
    """Guesses a rotation from the values at both ends of the first iteration."""
    sources = {
        name: next((each for each in (name, *starts) if starts[each].is_same(end)), None)
        for name, end in ends.items()
    }
    while lost := [name for name, source in sources.items() if source not in sources]:
        sources = {name: source for name, source in sources.items() if name not in lost}
    phases = [{name: name for name in sources}]
    while (phase := {name: phases[-1][sources[name]] for name in sources}) not in phases:
        phases.append(phase)
        if len(phases) > _MAX_PERIOD:
            return None
    if len(phases) == 1:
        return None
    key = (memory.loops[-1], "phase")
    which = memory.symbols.new(key, Range(0, len(phases) - 1), memory.loops, Role.CHOICE)
    cases = [
        Case(equal(which, number(at)), [starts[phase[name]] for name in sources])
        for at, phase in enumerate(phases)
    ]
    combined = Combination(memory, key, memory.active, cases)
    values = dict(zip(sources, cast(list[Ref], combined.values), strict=True))
    return Rotation(sources, values, combined.facts)
