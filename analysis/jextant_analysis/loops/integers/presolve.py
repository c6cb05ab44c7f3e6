"""Simplifies a system of constraints before isl sees it. That settles most, and costs far less.

A fact about one symbol narrows its range. A symbol whose coefficients all have one sign is fixed at
that end of its range. Neither changes whether there is a solution.
"""

from collections.abc import Iterable, Sequence

from jextant_analysis.loops.integers.linear import FALSE, Either, Fact, Linear, Symbol, atoms_of
from jextant_analysis.loops.integers.symbols import Range

Ranges = dict[Symbol, Range]

# No program's number gets this far, so a fact with as much room to spare says nothing.
BOUNDLESS = 1 << 80
_UP, _DOWN = 1, 2


def pruned(facts: Sequence[Fact], ranges: Ranges) -> list[Fact] | None:
    """The facts that are left, or None if they cannot hold. Narrows `ranges` to go with them."""
    while True:
        left, before = _within(facts, ranges), dict(ranges)
        if left is None:
            return None
        facts = []
        for fact in left:
            if isinstance(fact, Either) or len(fact.terms) > 1:
                facts.append(fact)
            elif not _narrow(fact, ranges):
                return None
        pushes: dict[Symbol, int] = {}
        for atom in atoms_of(facts):
            for name, coefficient in atom.terms:
                pushes[name] = pushes.get(name, 0) | (_UP if coefficient > 0 else _DOWN)
        for name, push in pushes.items():
            if push != _UP | _DOWN:
                end = ranges[name].high if push == _UP else ranges[name].low
                ranges[name] = Range(end, end)
        if not facts or ranges == before:
            return facts


def _narrow(atom: Linear, ranges: Ranges) -> bool:
    """Whether any value is left."""
    ((name, coefficient),) = atom.terms
    low, high = ranges[name]
    if coefficient > 0:
        low = max(low, -(atom.constant // coefficient))
    else:
        high = min(high, atom.constant // -coefficient)
    ranges[name] = Range(low, high)
    return low <= high


def _within(facts: Iterable[Fact], ranges: Ranges) -> list[Fact] | None:
    """Without what the ranges settle, or None if they rule one of the facts out."""
    left: list[Fact] = []
    for fact in facts:
        if isinstance(fact, Linear):
            atom = _atom_within(fact, ranges)
            if atom is FALSE:
                return None
            if atom:
                left.append(atom)
            continue
        cases = [x for case in fact.cases if (x := _within(case, ranges)) is not None]
        if not cases:
            return None
        if all(cases):
            left += [Either(frozenset(map(frozenset, cases)))] if cases[1:] else cases[0]
    return left


def _atom_within(atom: Linear, ranges: Ranges) -> Linear | None:
    """None if it always holds."""
    terms, constant, least, most = [], atom.constant, 0, 0
    for term in atom.terms:
        (low, high), coefficient = ranges[term[0]], term[1]
        if low == high:
            constant += coefficient * low
        else:
            terms.append(term)
            least += coefficient * (low if coefficient > 0 else high)
            most += coefficient * (high if coefficient > 0 else low)
    if constant + least >= 0 or constant > BOUNDLESS:
        return None
    if constant + most < 0:
        return FALSE
    return atom if len(terms) == len(atom.terms) else Linear(tuple(terms), constant)
