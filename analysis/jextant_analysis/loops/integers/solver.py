"""Decides satisfiability and implication. Omitting facts is sound, so it takes the nearest ones."""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import islice

from jextant_analysis.loops.integers.linear import (
    FALSE,
    Either,
    Fact,
    Facts,
    Linear,
    Symbol,
    atoms_of,
    denial,
    symbols_in,
    symbols_of,
)
from jextant_analysis.loops.integers.sets import Query
from jextant_analysis.loops.integers.symbols import INT, Symbols
from jextant_analysis.loops.limits import Meter

# The size of a query. Each symbol for an overflow, with its huge coefficient, slows isl most.
_FACTS = 48
_CHOICES = 6
_MORE_SYMBOLS = 10
_OVERFLOWS = 2


class PathFacts:
    """A path condition: the facts that hold at a point of the program."""

    facts: Facts

    def assume(self, facts: Facts) -> None:
        if not facts <= self.facts:
            self.facts |= facts


@lru_cache(maxsize=256)
def _by_symbol(facts: Facts) -> dict[Symbol, list[Fact]]:
    index: dict[Symbol, list[Fact]] = {}
    for fact in sorted(facts, key=hash):
        for name in symbols_in(fact):
            index.setdefault(name, []).append(fact)
    return index


def connected(
    facts: Facts, names: Iterable[Symbol], links: Callable[[Symbol], bool] = bool
) -> Iterator[Fact]:
    """The facts that a chain of linking symbols ties to `names`, the nearest first."""
    index, seen = _by_symbol(facts), set[Fact]()
    queue = sorted(filter(links, names), reverse=True)
    queued = set(queue)
    for name in queue:
        for fact in index.get(name, ()):
            if fact not in seen:
                seen.add(fact)
                new = sorted(filter(links, symbols_in(fact) - queued))
                queued.update(new)
                queue += new
                yield fact


@lru_cache(maxsize=1 << 16)
def _overflows_in(fact: Fact) -> frozenset[Symbol]:
    terms = (term for atom in atoms_of([fact]) for term in atom.terms)
    return frozenset(name for name, coefficient in terms if abs(coefficient) > INT.high)


def _nearest(facts: Facts, extra: Facts) -> Iterator[Fact]:
    names, choices = symbols_of(extra), 0
    overflows = frozenset[Symbol]().union(*map(_overflows_in, extra))
    most_names, most_overflows = len(names) + _MORE_SYMBOLS, max(_OVERFLOWS, len(overflows))
    for fact in islice(connected(facts, names), _FACTS):
        more_names, more_overflows = names | symbols_in(fact), overflows | _overflows_in(fact)
        is_choice = isinstance(fact, Either)
        is_small = len(more_names) <= most_names and len(more_overflows) <= most_overflows
        if is_small and choices + is_choice <= _CHOICES:
            names, overflows, choices = more_names, more_overflows, choices + is_choice
            yield fact


class Solver:
    def __init__(self, symbols: Symbols, meter: Meter, operations: int):
        self.symbols, self.meter, self._operations = symbols, meter, operations
        self._answers: dict[Facts, bool] = {}

    def allows(self, facts: Facts, extra: Facts) -> bool:
        """False only if `extra` cannot hold where `facts` do."""
        interval = self.symbols.interval
        extra = frozenset(x for x in extra - facts if isinstance(x, Either) or interval(x).low < 0)
        if not extra or FALSE in extra:
            return not extra
        self.meter.spend(2 + len(facts) // 32)
        constraints = [*sorted(extra, key=hash), *_nearest(facts, extra)]
        key = frozenset(constraints)
        if key not in self._answers:
            query = Query(self.symbols, self.meter, self._operations)
            self._answers[key] = query.has_solution(constraints)
        return self._answers[key]

    def proves(self, facts: Facts, goal: Iterable[Fact]) -> bool:
        return all(
            self._is_evident(facts, fact) or not self.allows(facts, denial(frozenset({fact})))
            for fact in goal
        )

    def is_free(self, facts: Facts, name: Symbol) -> bool:
        """Whether the symbol may be any int, if facts about overflow are left aside."""
        known = _by_symbol(facts).get(name, ())
        return self.symbols[name].range == INT and all(map(_overflows_in, known))

    def _is_evident(self, facts: Facts, goal: Fact) -> bool:
        """Whether the ranges of the symbols prove it, with at most one fact."""
        if goal in facts or isinstance(goal, Either):
            return goal in facts
        interval = self.symbols.interval
        if interval(goal).low >= 0:
            return True
        return bool(goal.terms) and any(
            interval(goal.minus(fact)).low >= 0
            for fact in _by_symbol(facts).get(goal.terms[-1][0], ())
            if isinstance(fact, Linear) and goal.terms[-1] in fact.terms
            if len(fact.terms) <= len(goal.terms) + 1
        )
