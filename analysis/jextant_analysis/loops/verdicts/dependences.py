"""The dependence test (section 7.3): may two accesses conflict in different iterations?

The symbols that vary in the loop get a second copy for the other iteration, and isl is asked for a
point at which object and subscript are the same.
"""

from collections.abc import Iterable, Sequence
from itertools import product

from jextant_analysis.loops.heap.memory import Memory
from jextant_analysis.loops.heap.values import Pointee, SiteKind
from jextant_analysis.loops.integers.linear import (
    NOTHING,
    Facts,
    Linear,
    Symbol,
    all_equal,
    either,
    less,
    substitute,
    symbols_in,
    symbols_of,
    unequal,
    variable,
)
from jextant_analysis.loops.integers.solver import Solver
from jextant_analysis.loops.interpreter.events import Access, LoopRun
from jextant_analysis.loops.result import Variant


class DependenceTest:
    def __init__(self, memory: Memory, solver: Solver, run: LoopRun, variant: Variant):
        self._memory, self._solver, self._symbols = memory, solver, memory.symbols
        self._loop, self._escaped, self.variant = run.counter, run.escaped, variant
        self._copies: dict[Facts, Facts] = {}

    def may_conflict(self, first: Access, second: Access) -> bool:
        """Both use the same field, or the same kind of array."""
        self._solver.meter.spend(1 + len(first.holder.targets) * len(second.holder.targets) // 4)
        pairs = product(first.holder.targets, second.holder.targets)
        if self.variant is Variant.ELEMENT_WISE:
            return any(self._conflict_on(first, second, *pair) for pair in pairs)
        if not any(self._memory.may_overlap(a.site.type, b.site.type) for a, b in pairs):
            return False
        if self.variant is Variant.TYPE_BASED or not first.field.is_element:
            return self._may_be_equal(first, second, (), ())
        return self.may_conflict_by_path(first, second)

    def may_conflict_by_path(self, first: Access, second: Access) -> bool:
        """The test for Fortran's arrays: different names or subscripts never share an element."""
        one, other = first.holder.path_or_identity, second.holder.path_or_identity
        is_same = (one.root, one.text) == (other.root, other.text)
        return is_same and self._may_be_equal(first, second, one.subscripts, other.subscripts)

    def is_affine(self, access: Access) -> bool:
        subscripts = (access.subscript, *access.holder.path_or_identity.subscripts)
        return self._symbols.is_affine(symbols_of(subscripts), self._loop)

    def _conflict_on(self, first: Access, second: Access, one: Pointee, other: Pointee) -> bool:
        if not self._memory.may_be_same(one.site, other.site, self._escaped):
            return False
        is_comparable = (one.site.kind is SiteKind.NEW) == (other.site.kind is SiteKind.NEW)
        vectors = (one.vector, other.vector) if is_comparable else ((), ())
        return self._may_be_equal(first, second, *vectors, (one.guard, other.guard))

    def _may_be_equal(
        self,
        first: Access,
        second: Access,
        left: Sequence[Linear],
        right: Sequence[Linear],
        guards: tuple[Facts, Facts] = (NOTHING, NOTHING),
    ) -> bool:
        """Whether `left` and the first index may equal `right` and the second one."""
        left, right, loop = (*left, first.subscript), (*right, second.subscript), self._loop
        if any(map(self._identifies_iteration, left, right)):
            return False
        primed = [each.substitute(self._primes(symbols_in(each))) for each in right]
        same = all_equal(left, primed) | guards[0] | self._copy(guards[1])
        same |= self._injections(symbols_of(left), symbols_of(right))
        facts, now, then = first.facts | self._copy(second.facts), variable(loop), variable(-loop)
        orders = [less(now, then)] if first is second else [less(now, then), less(then, now)]
        return any(self._solver.allows(facts, same | {order}) for order in orders)

    def _identifies_iteration(self, left: Linear, right: Linear) -> bool:
        return left == right and self._symbols.varying(symbols_in(left), self._loop) == {self._loop}

    def _primes(self, names: Iterable[Symbol]) -> dict[Symbol, Linear]:
        return {name: variable(-name) for name in self._symbols.varying(names, self._loop)}

    def _copy(self, facts: Facts) -> Facts:
        if facts not in self._copies:
            self._solver.meter.spend(1 + len(facts) // 8)
            self._copies[facts] = substitute(facts, self._primes(symbols_of(facts)))
        return self._copies[facts]

    def _injections(self, left: frozenset[Symbol], right: frozenset[Symbol]) -> Facts:
        """The facts that writes from before the loop map distinct places to distinct images."""
        known, facts = self._memory.injections, NOTHING
        ones, others = ({known[x]: None for x in sorted(y & known.keys())} for y in (left, right))
        for one, two in product(ones, others):
            self._solver.meter.spend(1)
            if one.write == two.write and self._loop not in one.write.loops:
                primes = self._primes(symbols_of((*two.place, *two.image)))
                place, image = ([x.substitute(primes) for x in y] for y in (two.place, two.image))
                facts |= either([*map(unequal, one.image, image), all_equal(one.place, place)])
                facts |= self._injections(symbols_in(one.place[-1]), symbols_in(two.place[-1]))
        return facts
