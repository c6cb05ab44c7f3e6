"""Plans the whole program: each method for itself, and then its callers, a few levels up."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache

from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.ssa import Parameter
from jextant_specializer.cost_model import CLONE_CALL
from jextant_specializer.passes.devirtualize.candidates.finder import Candidates
from jextant_specializer.passes.devirtualize.candidates.uses import (
    Demand,
    Use,
    by_value,
    direct_use,
    use_of_this,
)
from jextant_specializer.passes.devirtualize.context import PlanningContext
from jextant_specializer.passes.devirtualize.decisions import decide
from jextant_specializer.passes.devirtualize.plan import MethodPlan
from jextant_specializer.passes.devirtualize.propagation.demands import DemandPropagation
from jextant_specializer.passes.devirtualize.propagation.known_classes import KnownClasses
from jextant_specializer.passes.devirtualize.selection.arms import Arms
from jextant_specializer.passes.devirtualize.selection.drafts import Draft, UntestedRedirect
from jextant_specializer.passes.devirtualize.selection.method_planner import plan_method
from jextant_specializer.passes.interface import Bailouts, Request
from jextant_specializer.remarks import Decision, Kind
from jextant_specializer.tags import Clone

_CALLER_LEVELS = 3
# A method needs no tests of its own if its callers' clones take this much of what those would.
_TAKEN_BY_CALLERS = 0.9


class Planner:
    """Can plan again and again under further bailouts. It helps `only` the calls requested."""

    def __init__(self, context: PlanningContext, candidates: Candidates, request: Request):
        self._context, self._progress = context, context.program.progress
        self.only, self._trial = request.only, request.trial
        self._candidates = candidates if request.only is None else candidates.only(request.only)
        self._arms = Arms(context)
        self._demands_from = DemandPropagation(context, self._arms)
        self._known_classes = KnownClasses(context, self._arms, self._demands_from)
        self._own_uses = cache(self._find_own_uses)
        self._demand = cache(Demand)
        self._draft = cache(self._make_draft)

    def plan(self, bailouts: Bailouts) -> tuple[list[MethodPlan], list[Decision]]:
        """Both have the hottest first."""
        candidates = self._candidates
        is_exhaustive = self._context.cost_model.is_exhaustive
        whole = self._context.assumptions.is_whole_program
        given: dict[MethodInfo, tuple[tuple[Use, ...], tuple[UntestedRedirect, ...] | None]] = {}
        demands: dict[MethodInfo, dict[int, Demand]] = {}
        residuals: dict[MethodInfo, dict[Use, float]] = {}
        pending: Iterable[MethodInfo] = {*candidates.unbound, *candidates.proofs}
        for _ in range(_CALLER_LEVELS + 1):
            methods = sorted((m for m in pending if self._may_change(m, bailouts)), key=_name)
            changed, known_demands, known_residuals = [], dict(demands), dict(residuals)
            for done, method in enumerate(methods):
                self._progress("Planning", done, len(methods))
                direct, of_this = self._own_uses(method)
                if method in bailouts or not self._context.program.settings.tuning.copies:
                    given[method] = direct, None
                    continue
                uses = (*self._demands_from.uses(method, direct, known_demands), *of_this)
                known = tuple(
                    self._known_classes.redirects(method, uses, known_residuals) if whole else ()
                )
                given[method] = uses, known
                # In an exhaustive plan, a method's own tests take nothing from its callers.
                draft = (
                    self._untested(method, known)
                    if is_exhaustive
                    else self._draft(method, uses, known)
                )
                left = _residual_gains(draft, uses)
                demands[method] = self._demands(draft, uses, left)
                residuals[method] = {u: left[u.call.index] for u in direct if u.call.index in left}
                if demands[method] != known_demands.get(method, {}) or (
                    direct and method not in known_demands
                ):
                    changed.append(method)
            pending = {caller for each in changed for caller in self._demands_from.callers(each)}
        drafts = []
        for done, method in enumerate(sorted(given, key=_name)):
            self._progress("Choosing tests", done, len(given))
            drafts.append(self._draft(method, *given[method]))
        kept = _without_needless_tests(drafts) if whole and not is_exhaustive else drafts
        decisions, heat = decide(self._context, candidates, kept, bailouts)
        plans = sorted(self._with_clones(kept), key=lambda p: (-heat[p.method], _name(p.method)))
        return plans, decisions

    def _may_change(self, method: MethodInfo, bailouts: Bailouts) -> bool:
        if method in bailouts and bailouts[method].is_total:
            return False
        return not self._context.program.why_untouchable(method)

    def _find_own_uses(self, method: MethodInfo) -> tuple[tuple[Use, ...], tuple[Use, ...]]:
        context, unbound = self._context, self._candidates.unbound.get(method, ())
        direct = tuple(direct_use(context, method, each) for each in unbound)
        has_profile = context.cost_model.jit.has_type_profile
        of_this = (use_of_this(context, method, use) for use in direct if has_profile)
        return direct, tuple(filter(None, of_this))

    def _make_draft(
        self, method: MethodInfo, uses: tuple[Use, ...], known: tuple[UntestedRedirect, ...] | None
    ) -> Draft:
        """With no `known`, the method gets simple guards only."""
        if known is None:
            return plan_method(self._context, self._arms, Draft(method), uses, None)
        return plan_method(
            self._context, self._arms, self._untested(method, known), uses, self._trial
        )

    def _untested(self, method: MethodInfo, known: tuple[UntestedRedirect, ...]) -> Draft:
        redirected = {each.redirect.index for each in known}
        proofs = (
            p
            for p in self._candidates.proofs.get(method, ())
            if p.unguarded.index not in redirected
        )
        return Draft(method, known=known, proofs=tuple(proofs))

    def _demands(
        self, draft: Draft, uses: Sequence[Use], left: Mapping[int, float]
    ) -> dict[int, Demand]:
        found, entries = {}, self._context.entries(draft.method)
        # Only a clone gives a call that merely follows from `this` a type profile of its own.
        served = (
            u for u in uses if u.operand is not None or self._context.assumptions.is_whole_program
        )
        for value, own in by_value(use for use in served if use.call.index in left):
            if isinstance(value, Parameter) and (gross := sum(use.gross for use in own)):
                rest = sum(use.gross * left[use.call.index] for use in own) / gross
                found[value.number] = self._demand(
                    draft.method, value.number, tuple(own), entries, rest
                )
        return found

    def _with_clones(self, drafts: Sequence[Draft]) -> Iterator[MethodPlan]:
        """Each method gets the clones that anything calls, and each clone its number."""
        plans = {draft.method: draft.plan() for draft in drafts}
        clones: defaultdict[MethodInfo, dict[Clone, None]] = defaultdict(dict)
        pending = [clone for plan in plans.values() for clone in plan.clones]
        pending += [redirect.clone for plan in plans.values() for redirect in plan.all_redirects()]
        numbers = defaultdict[tuple[str, str], Iterator[int]](itertools.count)
        for clone in pending:
            if clone not in clones[clone.method]:
                clones[clone.method][clone] = None
                clone.number = next(numbers[clone.method.owner, clone.method.name])
                pending += [redirect.clone for redirect in clone.arm.redirects]
        whole = [replace(plan, clones=tuple(clones[method])) for method, plan in plans.items()]
        called = {redirect.clone for plan in whole for redirect in plan.all_redirects()}
        for plan in (each for each in whole if each != MethodPlan(each.method)):
            named = (*plan.clones, *(redirect.clone for redirect in plan.all_redirects()))
            yield replace(
                plan,
                redirected_to=frozenset(called.intersection(plan.clones)),
                clone_numbers=tuple(clone.number for clone in named),
            )


def _residual_gains(draft: Draft, uses: Sequence[Use]) -> dict[int, float]:
    """For each call that a test could serve, the part of its gross gain that the draft leaves.

    The call from a method to its clone is no loss: a caller that tests has a call to make too.
    """
    settled = {p.unguarded.index for p in draft.proofs} | {k.redirect.index for k in draft.known}
    left = {use.call.index: 1.0 for use in uses if use.call.index not in settled}
    for chain in draft.chains:
        gain = chain.gain + (chain.kind is Kind.CLONE) * CLONE_CALL * chain.executions
        rest = max(0.0, 1 - gain / sum(use.gross for use in chain.uses))
        left |= dict.fromkeys(chain.indexes, rest)
    return left


def _without_needless_tests(drafts: Iterable[Draft]) -> list[Draft]:
    """Callers come first, so that only tests that stay count against their callees'."""
    taken: defaultdict[tuple[MethodInfo, int], float] = defaultdict(float)
    kept = []
    for draft in sorted(drafts, key=lambda draft: (-_depth(draft), _name(draft.method))):
        method, chains = draft.method, []
        for chain in draft.chains:
            own = [reach for reach in chain.reaches if reach.method is method]
            by_callers = sum(taken[method, index] for index in chain.indexes)
            if by_callers < _TAKEN_BY_CALLERS * sum(reach.calls for reach in own):
                chains.append(chain)
        kept.append(draft.with_chains(chains))
        for reach in kept[-1].reaches:
            taken[reach.method, reach.index] += reach.calls * (reach.method is not method)
    return kept


def _depth(draft: Draft) -> int:
    return len({reach.method for reach in draft.reaches} - {draft.method})


def _name(method: MethodInfo) -> tuple[str, str, str]:
    return method.owner, method.name, method.descriptor
