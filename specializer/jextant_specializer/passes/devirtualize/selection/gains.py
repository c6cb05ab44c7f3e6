"""What a chain of class tests gains, and which classes earn a place in it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from jextant_bytecode.classes import MethodInfo
from jextant_specializer.cost_model import ARM, MIN_GAIN
from jextant_specializer.tags import Arm, ClassTest, Clone

MAX_ARMS = 8

_TEST = {
    ClassTest.LITERAL: 1.0,
    ClassTest.LAZY: 1.0,
    ClassTest.LEARNED: 1.5,
    ClassTest.NAME: 1.5,
    ClassTest.BRANCH: 0.0,
}
# `Class.getName` holds a native call, which keeps the JIT from moving loads out of a loop.
_READING_THE_NAME = 7.0


@dataclass(frozen=True, slots=True)
class ServedCall:
    """So many executions of a call, in this method or a callee, see just these classes."""

    method: MethodInfo
    index: int
    calls: float
    seen: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class ArmOption:
    """Arms to take or leave together: one class, or all the lambdas that one class creates.

    `share` is their part of the executions, and `saving` what each of those gains. `clones` are
    the arms' own, if the tests stand at the method's entry.
    """

    arms: tuple[Arm, ...]
    share: float
    saving: float
    reaches: tuple[ServedCall, ...] = ()
    clones: tuple[Clone, ...] = ()

    @property
    def is_by_name(self) -> bool:
        return self.arms[0].test is ClassTest.NAME


def choose(options: Iterable[ArmOption]) -> list[ArmOption]:
    """The options that earn their tests, the most frequent first. Empty if the whole does not."""
    chosen: list[ArmOption] = []
    for option in sorted(options, key=lambda option: -option.share / len(option.arms)):
        more = [*chosen, option]
        if len(arms_of(more)) <= MAX_ARMS and _test_gain(more) > _test_gain(chosen):
            chosen = more
    best = max([option for option in chosen if not option.is_by_name], chosen, key=gain)
    return best if gain(best) >= MIN_GAIN else []


def gain(options: Sequence[ArmOption]) -> float:
    """What an average execution gains, after paying for the tests on its way."""
    by_class = sum(option.share for option in options if not option.is_by_name)
    has_names = any(option.is_by_name for option in options)
    return _test_gain(options) - has_names * (1 - by_class) * _READING_THE_NAME


def arms_of(options: Sequence[ArmOption]) -> tuple[Arm, ...]:
    return tuple(
        replace(arm, share=option.share / len(option.arms))
        for option in in_test_order(options)
        for arm in option.arms
    )


def _test_gain(options: Sequence[ArmOption]) -> float:
    total, remaining = 0.0, 1.0
    for option in in_test_order(options):
        count, test = len(option.arms), _TEST[option.arms[0].test]
        remaining -= option.share
        # Lambdas take their slots in the order in which they appear, so a hit is halfway down.
        tests = option.share * (count + 1) / 2 + remaining * count
        total += option.share * option.saving - tests * test - count * ARM
    return total


def in_test_order(options: Sequence[ArmOption]) -> list[ArmOption]:
    return sorted(options, key=lambda o: (o.is_by_name, o.arms[0].test is not ClassTest.BRANCH))
