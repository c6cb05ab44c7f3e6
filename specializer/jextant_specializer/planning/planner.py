"""Plans the whole program: each method for itself, and then its callers, a few levels up."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache

from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.ssa import Parameter
from jextant_bytecode.names import Method, Site
from jextant_bytecode.progress import Progress, silent
from jextant_specializer.plan import Clone, MethodPlan, Plan
from jextant_specializer.planning import costs
from jextant_specializer.planning.arms import Arms
from jextant_specializer.planning.candidates import Findings, examine
from jextant_specializer.planning.context import Context, Restrictions
from jextant_specializer.planning.deciding import decide
from jextant_specializer.planning.drafts import Draft, Known
from jextant_specializer.planning.knowing import Knowing
from jextant_specializer.planning.loads import with_loads
from jextant_specializer.planning.methods import plan_method
from jextant_specializer.planning.obstacles import obstacle
from jextant_specializer.planning.passing import Passing
from jextant_specializer.planning.type_tests import (
    shortcuts_by_method,
    type_decisions,
    with_shortcuts,
)
from jextant_specializer.planning.uses import Need, Use, by_value, direct_use, use_of_this
from jextant_specializer.remarks import Kind
from jextant_specializer.settings import Target

_CALLER_LEVELS = 3
# A method needs no tests of its own if its callers' clones take this much of what those would.
_TAKEN_BY_CALLERS = 0.9


class Planner:
    """Looks at the program once, and can then plan under any restrictions."""

    def __init__(
        self, context: Context, progress: Progress = silent, findings: Findings | None = None
    ):
        self._context, self._progress = context, progress
        self._findings = findings or examine(context, progress)
        self._shortcuts = shortcuts_by_method(self._findings.slow)
        self._arms = Arms(context)
        self._passing = Passing(context, self._arms)
        self._knowing = Knowing(context, self._arms, self._passing)
        self._own_uses = cache(self._find_own_uses)
        self._need = cache(Need)
        self._draft = cache(self._make_draft)

    def narrowed(self, chosen: Iterable[Site | Method]) -> "Planner":
        """One that helps no other calls than these, and changes no other loads and type tests."""
        return Planner(self._context, findings=self._findings.only(set(chosen)))

    def plan(self, restrictions: Restrictions) -> Plan:
        findings = self._findings
        stress, whole = self._context.settings.stress, self._context.settings.whole_program
        given: dict[MethodInfo, tuple[tuple[Use, ...], tuple[Known, ...] | None]] = {}
        needs: dict[MethodInfo, dict[int, Need]] = {}
        leftovers: dict[MethodInfo, dict[Use, float]] = {}
        pending: Iterable[MethodInfo] = {*findings.candidates, *findings.proofs}
        for _ in range(_CALLER_LEVELS + 1):
            methods = sorted((m for m in pending if self._may_change(m, restrictions)), key=_name)
            changed, known_needs, known_leftovers = [], dict(needs), dict(leftovers)
            for done, method in enumerate(methods):
                self._progress("Planning", done, len(methods))
                direct, of_this = self._own_uses(method)
                if method in restrictions or not self._context.settings.tuning.copies:
                    given[method] = direct, None
                    continue
                uses = (*self._passing.uses(method, direct, known_needs), *of_this)
                known = tuple(self._knowing.links(method, uses, known_leftovers) if whole else ())
                given[method] = uses, known
                # Under stress, callers get their clones whatever a method's own tests would do.
                draft = (
                    self._untested(method, known) if stress else self._draft(method, uses, known)
                )
                left = _left_by(draft, uses)
                needs[method] = self._needs(draft, uses, left)
                leftovers[method] = {u: left[u.call.index] for u in direct if u.call.index in left}
                if needs[method] != known_needs.get(method, {}) or (
                    direct and method not in known_needs
                ):
                    changed.append(method)
            pending = {caller for each in changed for caller in self._passing.callers(each)}
        drafts = []
        for done, method in enumerate(sorted(given, key=_name)):
            self._progress("Choosing tests", done, len(given))
            drafts.append(self._draft(method, *given[method]))
        kept = _without_needless_tests(drafts) if whole and not stress else drafts
        decisions, heat = decide(self._context, findings, kept, restrictions)
        plans = sorted(self._with_clones(kept), key=lambda p: (-heat[p.method], _name(p.method)))
        plans = with_shortcuts(plans, self._shortcuts, restrictions)
        return Plan(
            tuple(with_loads(plans, findings.loading, restrictions)),
            tuple(decisions),
            findings.unbound_sites,
            tuple(type_decisions(findings.slow, restrictions)),
        )

    def _may_change(self, method: MethodInfo, restrictions: Restrictions) -> bool:
        context = self._context
        if method in restrictions and restrictions[method].is_total:
            return False
        return not obstacle(context, context.matched.unchanged[method], method)

    def _find_own_uses(self, method: MethodInfo) -> tuple[tuple[Use, ...], tuple[Use, ...]]:
        context, candidates = self._context, self._findings.candidates.get(method, ())
        direct = tuple(direct_use(context, method, each) for each in candidates)
        is_c2 = context.settings.target is Target.C2
        of_this = (use_of_this(context, method, use) for use in direct if is_c2)
        return direct, tuple(filter(None, of_this))

    def _make_draft(
        self, method: MethodInfo, uses: tuple[Use, ...], known: tuple[Known, ...] | None
    ) -> Draft:
        """With no `known`, the method gets plain guards only."""
        draft = Draft(method) if known is None else self._untested(method, known)
        shortcuts = () if known is None else self._shortcuts.get(method, ())
        return plan_method(
            self._context, self._arms, draft, uses, shortcuts, guards_only=known is None
        )

    def _untested(self, method: MethodInfo, known: tuple[Known, ...]) -> Draft:
        linked = {each.link.index for each in known}
        proofs = (p for p in self._findings.proofs.get(method, ()) if p.direct.index not in linked)
        return Draft(method, known=known, proofs=tuple(proofs))

    def _needs(
        self, draft: Draft, uses: Sequence[Use], left: Mapping[int, float]
    ) -> dict[int, Need]:
        found, entries = {}, self._context.entries(draft.method)
        # Only a clone gives a call that merely follows from `this` a type profile of its own.
        served = (u for u in uses if u.operand is not None or self._context.settings.whole_program)
        for value, own in by_value(use for use in served if use.call.index in left):
            if isinstance(value, Parameter) and (gross := sum(use.gross for use in own)):
                rest = sum(use.gross * left[use.call.index] for use in own) / gross
                found[value.number] = self._need(
                    draft.method, value.number, tuple(own), entries, rest
                )
        return found

    def _with_clones(self, drafts: Sequence[Draft]) -> Iterator[MethodPlan]:
        """Each method gets the clones that anything calls, and each clone its number."""
        plans = {draft.method: draft.plan() for draft in drafts}
        clones: defaultdict[MethodInfo, dict[Clone, None]] = defaultdict(dict)
        pending = [clone for plan in plans.values() for clone in plan.clones]
        pending += [link.clone for plan in plans.values() for link in plan.all_links()]
        numbers = defaultdict[tuple[str, str], Iterator[int]](itertools.count)
        for clone in pending:
            if clone not in clones[clone.method]:
                clones[clone.method][clone] = None
                clone.number = next(numbers[clone.method.owner, clone.method.name])
                pending += [link.clone for link in clone.arm.links]
        for method, plan in plans.items():
            if (whole := replace(plan, clones=tuple(clones[method]))) != MethodPlan(method):
                yield whole


def _left_by(draft: Draft, uses: Sequence[Use]) -> dict[int, float]:
    """For each call that a test could serve, the part of its gross gain that the draft leaves.

    The call from a method to its clone is no loss: a caller that tests has a call to make too.
    """
    settled = {p.direct.index for p in draft.proofs} | {k.link.index for k in draft.known}
    left = {use.call.index: 1.0 for use in uses if use.call.index not in settled}
    for chain in draft.chains:
        gain = chain.gain + (chain.kind is Kind.CLONE) * costs.CLONE_CALL * chain.executions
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
