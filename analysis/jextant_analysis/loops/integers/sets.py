"""Facts as integer sets of isl. This is the only module that imports it, and does so late."""

from collections.abc import Sequence
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from jextant_analysis.loops.integers.linear import Either, Fact, Linear, atoms_of, symbols_of
from jextant_analysis.loops.integers.presolve import BOUNDLESS, Ranges, pruned
from jextant_analysis.loops.integers.symbols import Symbols
from jextant_analysis.loops.limits import Meter

if TYPE_CHECKING:
    import islpy

_CASES_PER_QUERY = 96


@cache
def _context() -> "islpy.Context":
    import islpy

    return islpy.Context()


@lru_cache(maxsize=1 << 12)
def _value(number: int) -> "islpy.Val":
    import islpy

    return islpy.Val.read_from_str(_context(), str(number))


class Query:
    """Whether integers exist that satisfy some facts. The answer is yes where isl runs out."""

    def __init__(self, symbols: Symbols, meter: Meter, operations: int):
        self._symbols, self._meter, self._operations = symbols, meter, operations
        self._cases = 0

    def has_solution(self, facts: Sequence[Fact]) -> bool:
        return self._search(facts, {name: self._symbols[name].range for name in symbols_of(facts)})

    def _search(self, facts: Sequence[Fact], ranges: Ranges) -> bool:
        """Tries the cases one by one, which mostly ends long before all combinations are seen."""
        self._cases += 1
        self._meter.spend(1 + sum(1 for _ in atoms_of(facts)) // 4)
        left = pruned(facts, ranges)
        if left is None:
            return False
        atoms = [fact for fact in left if isinstance(fact, Linear)]
        choices = [fact for fact in left if isinstance(fact, Either)]
        if not choices:
            return self._has_point(atoms, ranges)
        if not self._search(atoms, dict(ranges)):
            return False
        return self._cases > _CASES_PER_QUERY or any(
            self._search([*case, *atoms, *choices[1:]], dict(ranges)) for case in choices[0].cases
        )

    def _has_point(self, atoms: Sequence[Linear], ranges: Ranges) -> bool:
        if not atoms:
            return True
        columns = {name: at for at, name in enumerate(sorted(symbols_of(atoms)))}
        self._meter.spend(8 + len(columns) * len(atoms) // 8)
        rows = {Linear(tuple((columns[n], c) for n, c in x.terms), x.constant) for x in atoms}
        for name, at in columns.items():
            ends = (Linear(((at, 1),), -ranges[name].low), Linear(((at, -1),), ranges[name].high))
            rows.update(each for each in ends if each.constant < BOUNDLESS)
        return not _is_empty(tuple(sorted(rows)), len(columns), self._operations)


@lru_cache(maxsize=1 << 14)
def _is_empty(rows: tuple[Linear, ...], width: int, operations: int) -> bool:
    """Symbols are renumbered as columns from 0, so that methods share the cached answers."""
    import islpy

    context, kinds = _context(), islpy.dim_type
    matrix = islpy.Mat.alloc(context, len(rows), 0).add_zero_cols(width + 1)
    for at, row in enumerate(rows):
        for column, coefficient in (*row.terms, (width, row.constant)):
            if coefficient:
                matrix = matrix.set_element_val(at, column, _value(coefficient))
    points = islpy.BasicSet.from_constraint_matrices(
        islpy.Space.set_alloc(context, 0, width),
        islpy.Mat.alloc(context, 0, width + 1),
        matrix,
        kinds.set,
        kinds.cst,
        kinds.param,
        kinds.div,
    )
    context.reset_operations()
    context.set_max_operations(operations)
    try:
        return points.is_empty()
    except islpy.Error:
        return False
    finally:
        context.set_max_operations(0)
