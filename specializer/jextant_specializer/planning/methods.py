"""Plans one method: weighs each placement against guards, and keeps within the JIT's limits."""

from collections.abc import Sequence
from dataclasses import replace

from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.descriptors import width
from jextant_bytecode.ir.cfg import build_flow_graph
from jextant_bytecode.ir.instructions import Code, Simple
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.size import size_of
from jextant_bytecode.ir.structure import Structure
from jextant_specializer.plan import Shortcut
from jextant_specializer.planning import costs
from jextant_specializer.planning.alternatives import Alternatives
from jextant_specializer.planning.arms import Arms
from jextant_specializer.planning.cloning import linked_once
from jextant_specializer.planning.context import Context
from jextant_specializer.planning.costs import Option
from jextant_specializer.planning.drafts import Draft, Tests
from jextant_specializer.planning.lots import by_lot
from jextant_specializer.planning.options import OptionFinder
from jextant_specializer.planning.uses import Use
from jextant_specializer.remarks import Kind
from jextant_specializer.rewrites.members import Members
from jextant_specializer.rewrites.scratch import split_operands
from jextant_specializer.rewrites.shortcuts import growth_by
from jextant_specializer.sizes import (
    COMPILE_LIMIT,
    INLINE_LIMIT,
    PROBE_BYTES,
    is_looped,
    locals_limit,
    size_limit,
)

# Regions that overlap multiply each other's copies.
_MAX_GROWTH = 3000
_MAX_DRAWN = 3
_TOO_DEEP = "a guard would have to store so many arguments that a recursion would overflow sooner"


def plan_method(
    context: Context,
    arms: Arms,
    draft: Draft,
    uses: Sequence[Use],
    shortcuts: Sequence[Shortcut],
    *,
    guards_only: bool,
) -> Draft:
    """Adds tests to a `draft` of what needs none. A method that C2 could inline stays that small,
    unless the tests that would not fit gain more than the inlining does."""
    method, entries = draft.method, context.entries(draft.method)

    def within(limit: int) -> Draft:
        planner = _MethodPlanner(context, arms, method, uses, shortcuts, limit)
        return planner.plan(draft, guards_only=guards_only)

    calls = {use.call.index: use.calls for use in uses}
    loops = is_looped(sum(calls.values()), entries)
    limit = size_limit(method.code_size, context.settings, loops=loops)
    small = within(limit)
    to_beat = small.gain + costs.LOST_INLINING * entries
    if limit != INLINE_LIMIT or sum(use.gross for use in uses) <= to_beat:
        return small
    large = within(COMPILE_LIMIT)
    return large if large.gain > to_beat else small


class _MethodPlanner:
    """Keeps the method within `limit` bytes. It leaves room for the method's `shortcuts`, which
    save more for their size than tests."""

    def __init__(
        self,
        context: Context,
        arms: Arms,
        method: MethodInfo,
        uses: Sequence[Use],
        shortcuts: Sequence[Shortcut],
        limit: int,
    ):
        self._context, self._arms, self._method, self._uses = context, arms, method, uses
        self._shortcuts, self._limit = shortcuts, limit
        self._code = context.classes.code(method)

    def plan(self, draft: Draft, *, guards_only: bool) -> Draft:
        if (draft.proofs or draft.known) and not self._fits(draft):
            draft = replace(draft, proofs=(), known=())
        taken = {p.direct.index for p in draft.proofs} | {k.link.index for k in draft.known}
        uses = [use for use in self._uses if use.call.index not in taken]
        guards, refusals = self._guards(uses, guards_only=guards_only)
        too_large = f"a guard would take the method past the JIT's limit of {self._limit} bytes"
        refusals |= {index: too_large for guard in guards for index in guard.indexes}
        deep = [guard for guard in guards if not self._has_room_for_arguments(guard.uses[0])]
        refusals |= {index: _TOO_DEEP for guard in deep for index in guard.indexes}
        guards = [guard for guard in guards if guard not in deep]
        draft = replace(draft, refusals=refusals, is_compact=True)
        alternatives = []
        if uses and not guards_only and self._context.classes.ssa(self._method):
            alternatives = Alternatives(self._context, self._arms, self._method, uses).all()
        if self._context.settings.stress:
            draft = replace(draft, is_compact=by_lot([False, True], self._method.owner))
            return self._crammed(draft, _drawn(self._method, alternatives), guards)
        best = self._fitted(draft.with_chains(guards))
        chosen: list[Tests] = []
        for chains in alternatives:
            for chain in chains:
                if any(_exclude(chain, other) for other in chosen):
                    continue
                trial = draft.with_chains(_with_guards([*chosen, chain], guards))
                if trial.gain > best.gain and (trial := self._fitted(trial)).gain > best.gain:
                    best = trial
                    chosen = [each for each in best.chains if each.kind is not Kind.GUARD]
                    break
        roomy = replace(best, is_compact=False)
        return roomy if not best.chains or self._fits(roomy) else best

    def _crammed(self, draft: Draft, chosen: list[Tests], guards: list[Tests]) -> Draft:
        """With about as many of the tests as fit."""
        while True:
            trial = draft.with_chains(_with_guards(chosen, guards))
            if not trial.chains or self._fits(trial):
                return trial
            chosen, guards = (chosen[:-1], guards) if chosen else ([], guards[1::2])

    def _guards(
        self, uses: Sequence[Use], *, guards_only: bool
    ) -> tuple[list[Tests], dict[int, str]]:
        finder = OptionFinder(self._context, self._arms, self._method)
        guards, refusals = [], {}
        for use in (use for use in uses if use.operand is not None):
            options = finder.in_place([use], use.calls)
            if guards_only:
                options = [_without_inlining(option) for option in options]
            guards.append(Tests(Kind.GUARD, [use], costs.choose(options), use.calls))
            if use.candidate:
                refusals[use.call.index] = _why_none(use, options)
        paying = sorted((guard for guard in guards if guard.options), key=lambda guard: guard.gain)
        best = {guard.uses[0].call.index: guard for guard in paying}
        return [best[index] for index in sorted(best)], refusals

    def _has_room_for_arguments(self, use: Use) -> bool:
        _, stored = split_operands(use.call.instruction, use.operand or 0)
        return self._may_have_locals(self._code.max_locals + sum(map(width, stored)))

    def _may_have_locals(self, count: int) -> bool:
        """Any guarded method may recurse, through a class that loads later."""
        return self._context.settings.whole_program or count <= locals_limit(self._code.max_locals)

    def _fitted(self, draft: Draft) -> Draft:
        """Gives up the least valuable tests until the method is small enough."""
        while draft.chains and not self._fits(draft):
            weakest = min(draft.chains, key=lambda chain: chain.gain - chain.shortened().gain)
            draft = draft.with_chains(c.shortened() if c is weakest else c for c in draft.chains)
        return draft

    def _fits(self, draft: Draft) -> bool:
        plan, original = draft.plan(), self._code
        rewriter, members = (
            self._context.rewriter,
            Members(self._context.classes[plan.method.owner]),
        )
        if self._context.settings.stress:
            # Inlining takes most of the time, and by itself stops at the only limit that holds.
            written = list(rewriter.versions(plan, members))
            finished = [each.body for each in written]
        else:
            versions = rewriter.rewrite(plan, members).versions
            written, finished = [v.version for v in versions], [v.body for v in versions]
        growth = max(
            size_of(body.code.items)
            + PROBE_BYTES * len(version.chains)
            + sum(growth_by(each, body.code, members.host) for each in self._shortcuts)
            for version, body in zip(written, finished, strict=True)
        ) - size_of(original.items)
        if not all(self._may_have_locals(each.body.code.max_locals) for each in written):
            return False
        if self._method.code_size + growth > self._limit or (plan.regions and growth > _MAX_GROWTH):
            return False
        return not plan.regions or all(_is_sound_copy(original, v.body.code) for v in written)


def _is_sound_copy(original: Code, code: Code) -> bool:
    """The JITs give up on a monitor that is entered in two places and left in one, and do badly
    with a loop that has two entries."""
    enter = Simple(Op.MONITORENTER)
    return (
        code.items.count(enter) <= original.items.count(enter)
        and linked_once(code) <= linked_once(original)
        and Structure(build_flow_graph(code)).is_reducible
    )


def _drawn(method: MethodInfo, alternatives: Sequence[Sequence[Tests]]) -> list[Tests]:
    """For each value a rare chain, if it has one, or else any chain or none."""
    rare = [chain for chains in alternatives for chain in chains if _is_rare(chain)]
    others = [
        by_lot([*chains, None], method.owner, method.name, min(chains[0].indexes))
        for chains in alternatives
    ]
    chosen: list[Tests] = []
    for chain in filter(None, [*rare, *others]):
        if not any(_exclude(chain, other) for other in chosen):
            chosen.append(chain)
    return chosen[:_MAX_DRAWN]


def _is_rare(chain: Tests) -> bool:
    is_special = chain.region and (chain.region.loop is not None or chain.region.implied)
    return bool(is_special) or any(arm.replaced for arm in costs.arms_of(chain.options))


def _with_guards(chosen: Sequence[Tests], guards: Sequence[Tests]) -> list[Tests]:
    served = {index for chain in chosen for index in chain.indexes}
    return [*chosen, *(guard for guard in guards if served.isdisjoint(guard.indexes))]


def _exclude(one: Tests, other: Tests) -> bool:
    return one.kind is other.kind is Kind.CLONE or not one.indexes.isdisjoint(other.indexes)


def _without_inlining(option: Option) -> Option:
    return replace(option, arms=tuple(replace(arm, inlined=frozenset()) for arm in option.arms))


def _why_none(use: Use, options: Sequence[Option]) -> str:
    if not use.shares:
        return "no class of its receivers is known"
    if sum(option.share for option in options) < 0.5:
        return "most receivers are of classes that no safe test can recognise here"
    count = len(use.shares)
    return f"the calls spread over {count} classes, and tests would cost more than they save"
