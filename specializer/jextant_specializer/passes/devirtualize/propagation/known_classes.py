"""Propagates known classes from callers to callees: finds calls that go to a clone with no test.

The caller may have allocated the object that it passes, a lambda for one. Or the profile has seen
that the callee's receivers follow from who calls it. The calls in such a clone are only split, and
so get a type profile of their own.
"""

import re
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache

from jextant_analysis.world.lambdas import lambda_at
from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.instructions import Call, Invoke, InvokeDynamic
from jextant_bytecode.ir.ssa import Result
from jextant_bytecode.names import binary_name
from jextant_profiler.profile import LAMBDA_MARK
from jextant_specializer.cost_model import CLONE_BYTE, MIN_GAIN
from jextant_specializer.passes.devirtualize.candidates.proofs import Prover
from jextant_specializer.passes.devirtualize.candidates.uses import Use, saving_in
from jextant_specializer.passes.devirtualize.context import PlanningContext
from jextant_specializer.passes.devirtualize.correlation import Correlation, caller_of
from jextant_specializer.passes.devirtualize.propagation.demands import DemandPropagation
from jextant_specializer.passes.devirtualize.selection.arms import Arms
from jextant_specializer.passes.devirtualize.selection.drafts import UntestedRedirect
from jextant_specializer.passes.devirtualize.selection.gains import ServedCall
from jextant_specializer.tags import Arm, ClassTest, Clone, Redirect
from jextant_specializer.transforms.class_tests.chooser import Certainty

# For each method, its direct uses, each with the part of its gross gain that its tests leave.
Residuals = Mapping[MethodInfo, Mapping[Use, float]]


class KnownClasses:
    def __init__(self, context: PlanningContext, arms: Arms, demands_from: DemandPropagation):
        self._context, self._arms, self._demands_from = context, arms, demands_from
        self._prover = Prover(context)
        self._clones = cache(self._context_clone)
        self._by_caller = cache(self._correlations_by_caller)

    def redirects(
        self, method: MethodInfo, uses: Sequence[Use], residuals: Residuals
    ) -> list[UntestedRedirect]:
        found = [known for use in uses for known in self._by_value(method, use)]
        if self._context.cost_model.jit.has_type_profile:
            for call in self._context.classes.code(method).calls():
                callee = self._context.assumptions.unique_target(method, call.instruction)
                if callee and callee is not method and callee in residuals:
                    found += self._by_context(method, call, callee, residuals[callee])
        # What the code shows beats what the samples suggest, unless that serves more calls.
        best: dict[int, UntestedRedirect] = {}
        for known in found:
            other = best.get(known.redirect.index)
            if other is None or _served(known) > _served(other):
                best[known.redirect.index] = known
        return list(best.values())

    def _by_value(self, method: MethodInfo, use: Use) -> Iterator[UntestedRedirect]:
        if use.value is None or use.operand is None or not use.reaches:
            return
        classes = self._prover.classes_of(method, use.value) or frozenset()
        name = binary_name(min(classes)) if len(classes) == 1 else self._lambda(method, use)
        if name not in use.shares:
            return
        share = replace(use.shares[name], calls=use.calls)
        exact = bool(classes) and self._context.tests_in(method).can_name(share.receiver)
        outcome = self._arms.outcome(
            method,
            [replace(use, shares={name: share})],
            share.receiver,
            Certainty.EXACT if exact else Certainty.LIKELY,
        )
        how = f"the caller passes a new {name}" if classes else "the caller passes its own lambda"
        for redirect in outcome.arm.redirects:
            yield UntestedRedirect(redirect, use.call.position, how, outcome.saved, outcome.reaches)

    def _lambda(self, method: MethodInfo, use: Use) -> str:
        """The profile's name for the lambda that the value is, if it is one."""
        code = self._context.classes.code(method)
        at = use.value.position if isinstance(use.value, Result) else None
        item = None if at is None else code.items[at]
        if at is None or not isinstance(item, InvokeDynamic) or not lambda_at(item.site):
            return ""
        index = sum(isinstance(each, Invoke | InvokeDynamic) for each in code.items[:at])
        creator = re.escape(f"{binary_name(method.owner)}{LAMBDA_MARK}${method.name}")
        return next(filter(re.compile(f"{creator}(~[0-9]+)?#{index}").fullmatch, use.shares), "")

    def _by_context(
        self, method: MethodInfo, call: Call, callee: MethodInfo, uses: Mapping[Use, float]
    ) -> Iterator[UntestedRedirect]:
        reaches, gain = [], 0.0
        for use, left in uses.items():
            if each := self._by_caller(use).get((method.id, call.index)):
                reaches.append(ServedCall(callee, use.call.index, use.calls * each.part, each.seen))
                gain += use.calls * each.part * saving_in(use, each) * left
        if sum(reach.calls for reach in reaches) < self._context.megamorphic_threshold:
            return
        entries = self._demands_from.calls_of(method, call, callee)
        gain -= entries * CLONE_BYTE * callee.code_size
        if gain >= entries * MIN_GAIN and self._arms.may_redirect(method, call, callee):
            seen_at = tuple((reach.index, frozenset(reach.seen)) for reach in reaches)
            clone = self._clones(callee, seen_at, callee.owner != method.owner)
            how = "the receivers follow from this caller"
            yield UntestedRedirect(
                Redirect(call.index, clone), call.position, how, gain, tuple(reaches)
            )

    def _context_clone(
        self, method: MethodInfo, seen_at: tuple[tuple[int, frozenset[str]], ...], shared: bool
    ) -> Clone:
        """Callers that lead to the same classes have one clone."""
        arm = Arm(min(seen_at[0][1]), ClassTest.CALLER)
        return Clone(method, None, arm, frozenset(index for index, _ in seen_at), shared)

    def _correlations_by_caller(self, use: Use) -> dict[Hashable, Correlation]:
        sampling = self._context.samples
        return sampling.correlations(use.candidate.profile, caller_of) if use.candidate else {}


def _served(known: UntestedRedirect) -> int:
    return sum(bool(reach.seen) for reach in known.reaches)
