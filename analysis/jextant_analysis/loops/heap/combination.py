"""Merges the values of several guarded cases into one symbolic value."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple, cast

from jextant_analysis.loops.heap.memory import Memory
from jextant_analysis.loops.heap.values import HeapSite, Long, Pointee, Ref, Value
from jextant_analysis.loops.integers.linear import (
    NOTHING,
    ZERO,
    Either,
    Fact,
    Facts,
    Linear,
    at_most,
    either,
    equal,
    symbols_of,
    variable,
)
from jextant_analysis.loops.integers.symbols import ANY, FLAG, INT, LONG, LoopSet, Role, SymbolInfo

_FACTS_PER_CASE = 24


class Case(NamedTuple):
    guard: Facts
    values: Sequence[Value]


def shallow(facts: Facts) -> Facts:
    """Keeps a few shallow facts, so that nested disjunctions do not grow without end."""

    def is_shallow(fact: Fact) -> bool:
        inner = (each for case in fact.cases for each in case) if isinstance(fact, Either) else ()
        return all(isinstance(each, Linear) for each in inner)

    return frozenset(sorted(filter(is_shallow, facts), key=hash)[:_FACTS_PER_CASE])


def refined(value: Ref, facts: Facts) -> Ref:
    """The reference, as not null if the facts include a null check of it."""
    return value._replace(null=ZERO) if at_most(value.null, ZERO) in facts else value


class Combination:
    """`values` has one value for each place in the cases' lists, and `facts` describes them."""

    def __init__(self, memory: Memory, key: Hashable, loops: LoopSet, cases: Sequence[Case]):
        self._memory, self._loops = memory, loops
        self._guards = [shallow(case.guard) for case in cases]
        self._equations = [NOTHING] * len(cases)
        columns = zip(*(case.values for case in cases), strict=True)
        self.values = [self._value((key, at), column) for at, column in enumerate(columns)]
        described = map(frozenset.union, self._guards, self._equations)
        self.facts = either(described) if any(self._equations) else NOTHING

    def _value(self, key: Hashable, values: Sequence[Value]) -> Value:
        first = values[0]
        if all(isinstance(each, Ref) for each in values):
            return self._reference(key, cast(Sequence[Ref], values))
        if all(each == first for each in values):
            return first
        if all(isinstance(each, Linear) for each in values):
            return self._integer(key, cast(Sequence[Linear], values))
        if isinstance(first, Long):
            return Long(self._memory.symbols.new(key, LONG, self._loops))
        return None

    def _integer(self, key: Hashable, values: Sequence[Linear | None]) -> Linear:
        present = [each for each in values if each is not None]
        if len(set(present)) <= 1:
            return next(iter(present), ZERO)
        info = SymbolInfo(Role.CHOICE, INT, self._loops, symbols_of(present))
        result = variable(self._memory.symbols.named(key, info))
        for at, value in enumerate(values):
            self._equations[at] |= NOTHING if value is None else equal(result, value)
        return result

    def _reference(self, key: Hashable, refs: Sequence[Ref]) -> Ref:
        first, new = refs[0], self._memory.symbols.new
        if all(map(first.is_same, refs)):
            return first if all(r.path == first.path for r in refs) else Ref(*first[:4])
        self._memory.solver.meter.spend(sum(len(ref.targets) for ref in refs))
        nulls = {refined(ref, guard).null for ref, guard in zip(refs, self._guards, strict=True)}
        null = nulls.pop() if len(nulls) == 1 else new((key, "null"), FLAG, self._loops)
        length = self._integer((key, "length"), [r.length if r.targets else None for r in refs])
        found: dict[tuple[HeapSite, tuple[Linear, ...]], list[Facts]] = {}
        for ref, guard in zip(refs, self._guards, strict=True):
            for target in ref.targets:
                found.setdefault((target.site, target.vector), []).append(target.guard | guard)
        targets = [Pointee(*name, _common(guards)) for name, guards in found.items()]
        if len(targets) > self._memory.names:
            targets = one_per_site(targets, lambda *name: new((key, *name), ANY, self._loops))
        choice = new((key, "choice"), ANY, self._loops) if len(targets) > 1 else ZERO
        return Ref(tuple(targets), null, length, choice)


def _common(guards: Sequence[Facts]) -> Facts:
    shared = frozenset.intersection(*guards)
    return shared | shallow(either(guard - shared for guard in guards)) if guards[1:] else shared


def agreed_vectors(targets: Iterable[Pointee]) -> dict[HeapSite, tuple[Linear | None, ...]]:
    """One vector for each site, with None where its targets differ."""
    vectors: dict[HeapSite, tuple[Linear | None, ...]] = {}
    for target in targets:
        pairs = zip(vectors.get(target.site, target.vector), target.vector, strict=True)
        vectors[target.site] = tuple(old if old == new else None for old, new in pairs)
    return vectors


def one_per_site(
    targets: Iterable[Pointee], fresh: Callable[[HeapSite, int], Linear]
) -> list[Pointee]:
    """Joins the targets of each site, with a `fresh` symbol at each index where they differ."""
    return [
        Pointee(site, tuple(each or fresh(site, at) for at, each in enumerate(vector)))
        for site, vector in agreed_vectors(targets).items()
    ]
