"""Which class tests pay. The unit is the cost of one test, about a cycle when it is predicted."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.instructions import Invoke
from jextant_bytecode.ir.opcodes import Op
from jextant_specializer.plan import Arm, ClassTest, Clone
from jextant_specializer.settings import Settings, Target
from jextant_specializer.sizes import INLINE_LIMIT, SMALL_INLINE_LIMIT

MAX_ARMS = 8
MAX_ANSWERS = 12
# Each class of a cast has code of its own in the method.
MAX_CASTS = 4
MIN_GAIN = 1.0
# The call from a method to its clone, and what it costs to compile and cache each copied byte.
CLONE_CALL = 2.0
CLONE_BYTE = 0.02
REGION_BYTE = 0.01
ALLOCATION = 16.0
# What each call of a method costs more once it is too large for C2 to inline.
LOST_INLINING = 8.0
# What a call saves under the stress setting. It outweighs every cost.
PRICELESS = 1e9

_TEST = {
    ClassTest.LITERAL: 1.0,
    ClassTest.LAZY: 1.0,
    ClassTest.LEARNED: 1.5,
    ClassTest.NAME: 1.5,
    ClassTest.BRANCH: 0.0,
}
# `Class.getName` holds a native call, which keeps the JIT from moving loads out of a loop.
_READING_THE_NAME = 7.0
# What an arm costs even when it is not reached: code for the JIT to compile and the CPU to cache.
_ARM = 0.15
_MAX_INLINED_BYTES = 120
# A search of a class's interfaces, and the call of a shortcut that saves it, which C2 inlines.
_SEARCH = 30.0
_SHORTCUT = {Target.C2: 0.0, Target.C1: 5.0}


@dataclass(frozen=True, slots=True)
class _Dispatch:
    """What binding a call saves, and what is left of that where the callee calls back.

    Inlining a tree's inner nodes into each other uses up the JIT's budget, which its leaves need.
    """

    saving: float
    in_a_recursion: float


@dataclass(frozen=True, slots=True)
class _Savings:
    """Of a dispatch, and on top of that of inlining a callee, by its size."""

    virtual: _Dispatch
    interface: _Dispatch
    small: float
    large: float
    unknown: float


# C1 keeps the cast behind a test, and optimizes little across a call that it inlines.
_SAVINGS = {
    Target.C2: _Savings(_Dispatch(4, 1), _Dispatch(12, 2), small=8, large=3, unknown=5),
    Target.C1: _Savings(_Dispatch(1, 0.25), _Dispatch(4, 1), small=2, large=0, unknown=0),
}


@dataclass(frozen=True, slots=True)
class Reach:
    """So many executions of a call, in this method or a callee, see just these classes."""

    method: MethodInfo
    index: int
    calls: float
    seen: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Option:
    """Arms to take or leave together: one class, or all the lambdas that one class creates.

    `share` is their part of the executions, and `saving` what each of those gains. `clones` are
    the arms' own, if the tests stand at the method's entry.
    """

    arms: tuple[Arm, ...]
    share: float
    saving: float
    reaches: tuple[Reach, ...] = ()
    clones: tuple[Clone, ...] = ()

    @property
    def is_by_name(self) -> bool:
        return self.arms[0].test is ClassTest.NAME


def saving(call: Invoke, callee: MethodInfo | None, target: Target, *, calls_back: bool) -> float:
    """What one execution gains when the JIT knows the receiver's class."""
    savings = _SAVINGS[target]
    dispatch = savings.interface if call.op is Op.INVOKEINTERFACE else savings.virtual
    if calls_back:
        return dispatch.in_a_recursion
    if callee is None:
        return dispatch.saving + savings.unknown
    if 0 < callee.code_size <= SMALL_INLINE_LIMIT:
        return dispatch.saving + savings.small
    return dispatch.saving + (savings.large if 0 < callee.code_size <= INLINE_LIMIT else 0.0)


def inlining_pays(callee: MethodInfo, settings: Settings, *, is_bound: bool) -> bool:
    """A JIT inlines a small method by itself once the call `is_bound`, and C2 a larger one too."""
    if settings.stress:
        return True
    if callee.code_size <= SMALL_INLINE_LIMIT:
        return not is_bound
    return settings.target is Target.C1 and callee.code_size <= _MAX_INLINED_BYTES


def answers_that_pay(shares: Sequence[tuple[float, float]], target: Target) -> int:
    """How many of a type test's classes are worth a compare. Each has its part of the test's runs,
    and the part that are searches."""
    gains, left = [-_SHORTCUT[target]], 1.0
    for runs, searches in shares:
        gains.append(gains[-1] + searches * _SEARCH - left - _ARM)
        left -= runs
    return gains.index(max(gains)) if max(gains) >= MIN_GAIN else 0


def choose(options: Iterable[Option]) -> list[Option]:
    """The options that earn their tests, the most frequent first. Empty if the whole does not."""
    chosen: list[Option] = []
    for option in sorted(options, key=lambda option: -option.share / len(option.arms)):
        more = [*chosen, option]
        if len(arms_of(more)) <= MAX_ARMS and _test_gain(more) > _test_gain(chosen):
            chosen = more
    best = max([option for option in chosen if not option.is_by_name], chosen, key=gain)
    return best if gain(best) >= MIN_GAIN else []


def gain(options: Sequence[Option]) -> float:
    """What an average execution gains, after paying for the tests on its way."""
    by_class = sum(option.share for option in options if not option.is_by_name)
    has_names = any(option.is_by_name for option in options)
    return _test_gain(options) - has_names * (1 - by_class) * _READING_THE_NAME


def arms_of(options: Sequence[Option]) -> tuple[Arm, ...]:
    return tuple(
        replace(arm, share=option.share / len(option.arms))
        for option in in_test_order(options)
        for arm in option.arms
    )


def _test_gain(options: Sequence[Option]) -> float:
    total, remaining = 0.0, 1.0
    for option in in_test_order(options):
        count, test = len(option.arms), _TEST[option.arms[0].test]
        remaining -= option.share
        # Lambdas take their slots in the order in which they appear, so a hit is halfway down.
        tests = option.share * (count + 1) / 2 + remaining * count
        total += option.share * option.saving - tests * test - count * _ARM
    return total


def in_test_order(options: Sequence[Option]) -> list[Option]:
    return sorted(options, key=lambda o: (o.is_by_name, o.arms[0].test is not ClassTest.BRANCH))
