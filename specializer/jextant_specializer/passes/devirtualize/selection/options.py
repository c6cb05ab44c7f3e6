"""Turns the classes that some uses saw into the class tests that could be written for them."""

from collections import defaultdict
from collections.abc import Container, Sequence
from dataclasses import replace

from jextant_bytecode.classes import MethodInfo
from jextant_profiler.profile import Receiver
from jextant_specializer.cost_model import is_looped
from jextant_specializer.passes.devirtualize.candidates.uses import Use
from jextant_specializer.passes.devirtualize.context import PlanningContext
from jextant_specializer.passes.devirtualize.selection.arms import ArmOutcome, Arms
from jextant_specializer.passes.devirtualize.selection.gains import ArmOption
from jextant_specializer.tags import ClassTest, Clone
from jextant_specializer.transforms.class_tests.chooser import Certainty
from jextant_specializer.transforms.inliner import Allocation

# An arm that copies more than a call is not worth having for a rarer class.
_MIN_COPYING_SHARE = 0.02


class OptionFinder:
    """Finds the options within one method."""

    def __init__(self, context: PlanningContext, arms: Arms, method: MethodInfo):
        self._arms, self._method = arms, method
        self._tests, self._has_redirects = (
            context.tests_in(method),
            context.assumptions.is_whole_program,
        )

    def in_place(
        self,
        uses: Sequence[Use],
        executions: float,
        *,
        overhead: float = 0.0,
        implied: Container[str] = (),
        allocations: Sequence[Allocation] = (),
        is_certain: bool = True,
    ) -> list[ArmOption]:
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
    ) -> list[ArmOption]:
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
        if self._has_redirects or not any(use.reaches for use in uses):
            return uses
        return [
            replace(use, shares={name: replace(s, demand=None) for name, s in use.shares.items()})
            for use in uses
        ]

    def _classes(
        self, uses: Sequence[Use], implied: Container[str], *, copies: bool
    ) -> list[tuple[Receiver, float, ClassTest]]:
        total = sum(use.calls for use in uses)
        shares, receivers = defaultdict[str, float](float), {}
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
    outcome: ArmOutcome,
    test: ClassTest,
    share: float,
    executions: float,
    overhead: float,
    clone: Clone | None = None,
) -> ArmOption:
    saving = outcome.saved / (share * executions) - overhead
    arm = replace(outcome.arm, test=test)
    return ArmOption((arm,), share, saving, outcome.reaches, (clone,) if clone else ())


def _grouped(options: Sequence[ArmOption]) -> list[ArmOption]:
    """The lambdas of one class become one option. Classes that reach no call are left out."""
    groups = defaultdict(list)
    for option in options:
        groups[option.arms[0].receiver].append(option)
    return [
        ArmOption(
            tuple(arm for each in group for arm in each.arms),
            share := sum(each.share for each in group),
            sum(each.share * each.saving for each in group) / share,
            tuple(reach for each in group for reach in each.reaches),
            tuple(clone for each in group for clone in each.clones),
        )
        for group in groups.values()
        if any(each.reaches for each in group)
    ]
