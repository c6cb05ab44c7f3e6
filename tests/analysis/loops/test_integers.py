"""The solver and the arithmetic of overflow, held against trying every value."""

import random
from itertools import product

import pytest

from jextant_analysis.loops.integers.arithmetic import Arithmetic
from jextant_analysis.loops.integers.linear import (
    NOTHING,
    ZERO,
    Either,
    denial,
    either,
    equal,
    number,
)
from jextant_analysis.loops.integers.solver import PathFacts, Solver
from jextant_analysis.loops.integers.symbols import INT, Range, Symbols
from jextant_analysis.loops.limits import Meter


@pytest.fixture
def solver():
    return Solver(Symbols(), Meter(10**9), operations=10**6)


def holds(fact, values):
    if isinstance(fact, Either):
        return any(all(holds(each, values) for each in case) for case in fact.cases)
    return fact.constant + sum(values[name] * factor for name, factor in fact.terms) >= 0


@pytest.mark.parametrize(("operations", "is_exact"), [(10**6, True), (1, False)])
def test_the_solver_errs_only_towards_yes_and_only_where_isl_runs_out(operations, is_exact):
    solver = Solver(Symbols(), Meter(10**9), operations)
    symbols = [solver.symbols.new(name, Range(-2, 3), ()) for name in "xyz"]
    names = [each.terms[0][0] for each in symbols]
    points = [dict(zip(names, each, strict=True)) for each in product(range(-2, 4), repeat=3)]
    chance, answers = random.Random(1), set()

    def atoms(count):
        for _ in range(count):
            value = number(chance.randint(-4, 4))
            for each in chance.sample(symbols, chance.randint(1, 3)):
                value = value.plus(each, chance.choice((-3, -2, -1, 1, 2, 3)))
            yield value

    for _ in range(400):
        facts = either([atoms(3)]) | either([atoms(2), atoms(2)]) | denial(either([atoms(2)]))
        expected = any(all(holds(fact, point) for fact in facts) for point in points)
        answers.add((expected, solver.allows(NOTHING, facts)))
    assert answers == {(True, True), (False, False), (False, not is_exact)}


def wrapped(value):
    return (value - INT.low) % 2**32 + INT.low


def quotient(value, divisor):
    return abs(value) // divisor * (1 if value >= 0 else -1)


@pytest.mark.parametrize("x", [INT.low, -7, -1, 0, 5, 65536, INT.high])
def test_arithmetic_gives_what_the_jvm_does_and_nothing_else(solver, x):
    arithmetic, symbol = Arithmetic(solver), solver.symbols.new("x", INT, ())
    for expected, compute in [
        (wrapped(x + 1), lambda path: symbol.shifted(1)),
        (wrapped(-x), lambda path: ZERO.minus(symbol)),
        (wrapped(x << 16), lambda path: symbol.times(1 << 16)),
        (quotient(x, 3), lambda path: arithmetic.divide(path, symbol, number(3))),
        (x - 3 * quotient(x, 3), lambda path: arithmetic.remainder(path, symbol, number(3))),
        (x & 7, lambda path: arithmetic.bitwise_and(path, symbol, number(7))),
        (x % 2**32 >> 4, lambda path: arithmetic.unsigned_shift(path, symbol, 4)),
    ]:
        path = PathFacts()
        path.facts = NOTHING
        result = arithmetic.fit(path, compute(path))
        path.assume(equal(symbol, number(x)))
        assert solver.allows(path.facts, equal(result, number(expected)))
        assert solver.proves(path.facts, equal(result, number(expected)))
