"""The JVM's integer arithmetic on symbolic values.

Sums and products by constants are exact modulo 2**32, so a value is kept that way until its true
size matters. Then `fit` proves that it did not overflow, or takes off a symbolic multiple of 2**32.
"""

from jextant_analysis.loops.integers.linear import (
    NOTHING,
    ONE,
    ZERO,
    Facts,
    Linear,
    all_of,
    at_most,
    either,
    equal,
    less,
    number,
    within,
)
from jextant_analysis.loops.integers.solver import PathFacts, Solver
from jextant_analysis.loops.integers.symbols import INT, Range, Role

# isl is slow on the sums that hash functions make, and nothing is gained from them.
_TERMS = 8
_COEFFICIENT = 1 << 20


def inside(value: Linear, range_: Range) -> Facts:
    return all_of((value.shifted(-range_.low), at_most(value, number(range_.high))))


def reduced(value: Linear, range_: Range = INT) -> Linear:
    """One spelling for all the values that are the same modulo the size of the range."""
    low, size = range_.low, range_.high - range_.low + 1
    half = size // 2
    terms = tuple((name, (each + half) % size - half) for name, each in value.terms if each % size)
    start = -half if terms else low
    return Linear(terms, (value.constant - start) % size + start)


class Arithmetic:
    """Operands must have gone through `fit`, except those of `fit` and `multiply`."""

    def __init__(self, solver: Solver):
        self._solver, self._symbols = solver, solver.symbols

    def fit(
        self, path: PathFacts, value: Linear, range_: Range = INT, *, insist: bool = False
    ) -> Linear:
        """The value after overflow. Unless told to `insist`, it skips proofs that would fail."""
        value = reduced(value, range_)
        if not value.terms:
            return value
        if len(value.terms) > _TERMS or any(abs(each) > _COEFFICIENT for _, each in value.terms):
            return self._symbols.function("fit", Role.NONLINEAR, range_, value)
        size, (low, high) = range_.high - range_.low + 1, self._symbols.interval(value)
        if range_.low <= low and high <= range_.high:
            return value
        has_hope = insist or not any(self._solver.is_free(path.facts, x) for x, _ in value.terms)
        if has_hope and self._solver.proves(path.facts, inside(value, range_)):
            return value
        wraps = Range((range_.low - high) // size, (range_.high - low) // size)
        wrapped = value.plus(self._symbols.function(range_, Role.AFFINE, wraps, value), size)
        path.assume(inside(wrapped, range_))
        return wrapped

    def multiply(self, left: Linear, right: Linear, range_: Range) -> Linear:
        left, right = sorted((reduced(left, range_), reduced(right, range_)))
        if not left.terms:
            return reduced(right.times(left.constant), range_)
        return self._symbols.function("*", Role.NONLINEAR, range_, left, right)

    def floor(self, path: PathFacts, value: Linear, divisor: int) -> Linear:
        """The quotient by a positive constant, rounded down."""
        if not value.terms:
            return number(value.constant // divisor)
        low, high = self._symbols.interval(value)
        range_ = Range(low // divisor, high // divisor)
        quotient = self._symbols.function("//", Role.AFFINE, range_, value, number(divisor))
        path.assume(within(value.plus(quotient, -divisor), number(divisor)))
        return quotient

    def divide(self, path: PathFacts, value: Linear, divisor: Linear) -> Linear:
        if divisor.terms or divisor.constant <= 0:
            quotient = self._symbols.function("/", Role.NONLINEAR, INT, value, divisor)
            if self._solver.proves(path.facts, (value, divisor)):
                path.assume(within(quotient, value.shifted(1)))
            return quotient
        if self._solver.proves(path.facts, [value]):
            return self.floor(path, value, divisor.constant)
        if not value.terms:
            return number(-(-value.constant // divisor.constant))
        quotient = self._symbols.function("/", Role.AFFINE, INT, value, divisor)
        rest = value.plus(quotient, -divisor.constant)
        negative = within(rest.times(-1), divisor) | {less(value, ZERO)}
        path.assume(either([within(rest, divisor) | {value}, negative]))
        return quotient

    def remainder(self, path: PathFacts, value: Linear, divisor: Linear) -> Linear:
        if not divisor.terms and divisor.constant > 0:
            return value.plus(self.divide(path, value, divisor), -divisor.constant)
        rest = self._symbols.function("%", Role.NONLINEAR, INT, value, divisor)
        if self._solver.proves(path.facts, [at_most(ONE, divisor)]):
            path.assume(all_of((less(rest, divisor), less(divisor.times(-1), rest))))
            # The first two periods are exact: that is how periodic grids find their neighbours.
            wraps = [value, value.minus(divisor)]
            far = [at_most(divisor.times(2), value), rest]
            exact = [equal(rest, wrap) | within(wrap, divisor) for wrap in wraps]
            path.assume(either([*exact, far, [less(value, ZERO), at_most(rest, ZERO)]]))
        return rest

    def bitwise_and(self, path: PathFacts, left: Linear, right: Linear) -> Linear:
        mask, value = sorted((left, right))
        if not value.terms:
            return number(mask.constant & value.constant)
        if not mask.terms and mask.constant >= 0 and not mask.constant & (mask.constant + 1):
            size = mask.constant + 1
            return value.plus(self.floor(path, value, size), -size)
        result = self._symbols.function("&", Role.NONLINEAR, INT, mask, value)
        natural = [each for each in (mask, value) if self._solver.proves(path.facts, [each])]
        path.assume(NOTHING.union(*(within(result, each.shifted(1)) for each in natural)))
        return result

    def unsigned_shift(self, path: PathFacts, value: Linear, bits: int) -> Linear:
        return self.floor(path, self.fit(path, value, Range(0, (1 << 32) - 1)), 1 << bits)

    def maximum(self, path: PathFacts, left: Linear, right: Linear, sign: int = 1) -> Linear:
        """The minimum if `sign` is -1."""
        for first, second in ((left, right), (right, left)):
            if self._solver.proves(path.facts, [first.minus(second).times(sign)]):
                return first
        range_ = Range(INT.low, INT.high + 1)
        result = self._symbols.function(("max", sign), Role.AFFINE, range_, left, right)
        gaps = [result.minus(each).times(sign) for each in (left, right)]
        path.assume(all_of(gaps) | either([gap.times(-1)] for gap in gaps))
        return result
