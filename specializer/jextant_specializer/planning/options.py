"""Turns the classes that some uses saw into the class tests that could be written for them."""

from collections import defaultdict
from collections.abc import Container, Sequence
from dataclasses import replace

from jextant_bytecode.classes import MethodInfo
from jextant_profiler.profile import Receiver
from jextant_specializer.inlining import Allocation
from jextant_specializer.plan import ClassTest, Clone
from jextant_specializer.planning.arms import Arms, Outcome
from jextant_specializer.planning.class_tests import Certainty
from jextant_specializer.planning.context import Context
from jextant_specializer.planning.costs import Option
from jextant_specializer.planning.uses import Use
from jextant_specializer.sizes import is_looped

# An arm that copies more than a call is not worth having for a rarer class.
_MIN_COPYING_SHARE = 0.02


class OptionFinder:
    """Finds the options within one method."""

    def __init__(self, context: Context, arms: Arms, method: MethodInfo):
        self._arms, self._method = arms, method
        self._tests, self._has_links = context.tests_in(method), context.settings.whole_program

    def in_place(
        self,
        uses: Sequence[Use],
        executions: float,
        *,
        overhead: float = 0.0,
        implied: Container[str] = (),
        allocations: Sequence[Allocation] = (),
        is_certain: bool = True,
    ) -> list[Option]:
        """For a test that runs `executions` times, at a cost of `overhead` when it passes.

        The classes in `implied` need none. Unless `is_certain`, the calls may get another object
        than the one that was tested.
        """
        found = []
        if not is_looped(sum(use.calls for use in uses), executions):
            uses = self._without_callees(uses)
        for receiver, share, test in self._classes(uses, implied, copies=overhead > 0):
            certainty = self._tests.certainty(receiver, test) if is_certain else Certainty.LIKELY
            outcome = self._arms.outcome(self._method, uses, receiver, certainty, allocations)
            found.append(_option(outcome, test, share, executions, overhead))
        return _grouped(found)

    def at_entry(
        self, argument: int, uses: Sequence[Use], executions: float, overhead: float
    ) -> list[Option]:
        found, uses = [], self._without_callees(uses)
        for receiver, share, test in self._classes(uses, (), copies=True):
            certainty = self._tests.certainty(receiver, test)
            clone, outcome = self._arms.clone(
                self._method, argument, tuple(uses), receiver.name, certainty, False
            )
            found.append(_option(outcome, test, share, executions, overhead, clone))
        return _grouped(found)

    def _without_callees(self, uses: Sequence[Use]) -> Sequence[Use]:
        """By default a test helps a callee only if C2 inlines that into the same code. Unless the
        test stands before a loop, it costs too much where C2 does not."""
        if self._has_links or not any(use.reaches for use in uses):
            return uses
        return [
            replace(use, shares={name: replace(s, need=None) for name, s in use.shares.items()})
            for use in uses
        ]

    def _classes(
        self, uses: Sequence[Use], implied: Container[str], *, copies: bool
    ) -> list[tuple[Receiver, float, ClassTest]]:
        total, shares, receivers = (
            sum(use.calls for use in uses),
            defaultdict[str, float](float),
            {},
        )
        for use in uses:
            for name, share in use.shares.items():
                shares[name] += share.calls / total
                receivers[name] = share.receiver
        return [
            (receiver, shares[name], test)
            for name, receiver in receivers.items()
            # A class's lambdas take slots as they appear, so each needs one.
            if shares[name]
            and (not copies or receiver.lambda_creator or shares[name] >= _MIN_COPYING_SHARE)
            if (test := ClassTest.BRANCH if name in implied else self._tests.test_for(receiver))
        ]


def _option(
    outcome: Outcome,
    test: ClassTest,
    share: float,
    executions: float,
    overhead: float,
    clone: Clone | None = None,
) -> Option:
    saving = outcome.saved / (share * executions) - overhead
    arm = replace(outcome.arm, test=test)
    return Option((arm,), share, saving, outcome.reaches, (clone,) if clone else ())


def _grouped(options: Sequence[Option]) -> list[Option]:
    """The lambdas of one class become one option. Classes that reach no call are left out."""
    groups = defaultdict(list)
    for option in options:
        groups[option.arms[0].receiver].append(option)
    return [
        Option(
            tuple(arm for each in group for arm in each.arms),
            share := sum(each.share for each in group),
            sum(each.share * each.saving for each in group) / share,
            tuple(reach for each in group for reach in each.reaches),
            tuple(clone for each in group for clone in each.clones),
        )
        for group in groups.values()
        if any(each.reaches for each in group)
    ]
