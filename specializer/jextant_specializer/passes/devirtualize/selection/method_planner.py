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
from jextant_specializer.cost_model import (
    COMPILE_LIMIT,
    INLINE_LIMIT,
    LOST_INLINING,
    draw,
    is_looped,
    locals_limit,
    probed_size,
)
from jextant_specializer.passes.devirtualize.candidates.uses import Use
from jextant_specializer.passes.devirtualize.context import PlanningContext
from jextant_specializer.passes.devirtualize.legality.clones import linked_once
from jextant_specializer.passes.devirtualize.rewrite.body_writer import write_bodies
from jextant_specializer.passes.devirtualize.selection import gains
from jextant_specializer.passes.devirtualize.selection.alternatives import Alternatives
from jextant_specializer.passes.devirtualize.selection.arms import Arms
from jextant_specializer.passes.devirtualize.selection.drafts import ChainDraft, Draft
from jextant_specializer.passes.devirtualize.selection.gains import ArmOption
from jextant_specializer.passes.devirtualize.selection.options import OptionFinder
from jextant_specializer.passes.interface import TrialCompiler
from jextant_specializer.remarks import Kind
from jextant_specializer.transforms.class_tests.members import Members
from jextant_specializer.transforms.scratch import split_operands

# Regions that overlap multiply each other's copies.
_MAX_GROWTH = 3000
_MAX_DRAWN = 3
_TOO_DEEP = "a guard would have to store so many arguments that a recursion would overflow sooner"


def plan_method(
    context: PlanningContext,
    arms: Arms,
    draft: Draft,
    uses: Sequence[Use],
    trial: TrialCompiler | None,
) -> Draft:
    """Adds tests to a `draft` of what needs none. A method that C2 could inline stays that small,
    unless the tests that would not fit gain more than the inlining does.

    Without a `trial` compiler the method gets simple guards only, and no room for later passes.
    """
    method, entries = draft.method, context.entries(draft.method)

    def within(limit: int) -> Draft:
        return _MethodPlanner(context, arms, method, uses, trial, limit).plan(draft)

    calls = {use.call.index: use.calls for use in uses}
    loops = is_looped(sum(calls.values()), entries)
    limit = context.cost_model.size_limit(method.code_size, loops=loops)
    small = within(limit)
    to_beat = small.gain + LOST_INLINING * entries
    if limit != INLINE_LIMIT or sum(use.gross for use in uses) <= to_beat:
        return small
    large = within(COMPILE_LIMIT)
    return large if large.gain > to_beat else small


class _MethodPlanner:
    """Keeps the method within `limit` bytes, with what the later passes will add."""

    def __init__(
        self,
        context: PlanningContext,
        arms: Arms,
        method: MethodInfo,
        uses: Sequence[Use],
        trial: TrialCompiler | None,
        limit: int,
    ):
        self._context, self._arms, self._method, self._uses = context, arms, method, uses
        self._trial, self._limit = trial, limit
        self._code = context.classes.code(method)

    def plan(self, draft: Draft) -> Draft:
        if (draft.proofs or draft.known) and not self._fits(draft):
            draft = replace(draft, proofs=(), known=())
        taken = {p.unguarded.index for p in draft.proofs} | {k.redirect.index for k in draft.known}
        uses = [use for use in self._uses if use.call.index not in taken]
        guards, refusals = self._guards(uses)
        too_large = f"a guard would take the method past the JIT's limit of {self._limit} bytes"
        refusals |= {index: too_large for guard in guards for index in guard.indexes}
        deep = [guard for guard in guards if not self._has_room_for_arguments(guard.uses[0])]
        refusals |= {index: _TOO_DEEP for guard in deep for index in guard.indexes}
        guards = [guard for guard in guards if guard not in deep]
        draft = replace(draft, refusals=refusals, is_compact=True)
        alternatives = []
        if uses and self._trial and self._context.classes.ssa(self._method):
            alternatives = Alternatives(self._context, self._arms, self._method, uses).all()
        if self._context.cost_model.is_exhaustive:
            draft = replace(draft, is_compact=draw([False, True], self._method.owner))
            return self._exhaustive(draft, _random_choice(self._method, alternatives), guards)
        best = self._fitted(draft.with_chains(guards))
        chosen: list[ChainDraft] = []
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

    def _exhaustive(
        self, draft: Draft, chosen: list[ChainDraft], guards: list[ChainDraft]
    ) -> Draft:
        """With about as many of the tests as fit."""
        while True:
            trial = draft.with_chains(_with_guards(chosen, guards))
            if not trial.chains or self._fits(trial):
                return trial
            chosen, guards = (chosen[:-1], guards) if chosen else ([], guards[1::2])

    def _guards(self, uses: Sequence[Use]) -> tuple[list[ChainDraft], dict[int, str]]:
        finder = OptionFinder(self._context, self._arms, self._method)
        guards, refusals = [], {}
        for use in (use for use in uses if use.operand is not None):
            options = finder.in_place([use], use.calls)
            if not self._trial:
                options = [_without_inlining(option) for option in options]
            guards.append(ChainDraft(Kind.GUARD, [use], gains.choose(options), use.calls))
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
        return self._context.assumptions.is_whole_program or count <= locals_limit(
            self._code.max_locals
        )

    def _fitted(self, draft: Draft) -> Draft:
        """Gives up the least valuable tests until the method is small enough."""
        while draft.chains and not self._fits(draft):
            weakest = min(draft.chains, key=lambda chain: chain.gain - chain.shortened().gain)
            draft = draft.with_chains(c.shortened() if c is weakest else c for c in draft.chains)
        return draft

    def _fits(self, draft: Draft) -> bool:
        plan, original = draft.plan(), self._code
        members = Members(self._context.classes[plan.method.owner])
        written = write_bodies(self._context.assumptions, plan, members)
        if not all(self._may_have_locals(each.code.max_locals) for each in written):
            return False
        finished = map(self._trial, written) if self._trial else written
        growth = max(map(probed_size, finished)) - size_of(original.items)
        if self._method.code_size + growth > self._limit or (plan.regions and growth > _MAX_GROWTH):
            return False
        return not plan.regions or all(_is_sound_copy(original, v.code) for v in written)


def _is_sound_copy(original: Code, code: Code) -> bool:
    """The JITs give up on a monitor that is entered in two places and left in one, and do badly
    with a loop that has two entries."""
    enter = Simple(Op.MONITORENTER)
    return (
        code.items.count(enter) <= original.items.count(enter)
        and linked_once(code) <= linked_once(original)
        and Structure(build_flow_graph(code)).is_reducible
    )


def _random_choice(
    method: MethodInfo, alternatives: Sequence[Sequence[ChainDraft]]
) -> list[ChainDraft]:
    """For each value a rare chain, if it has one, or else any chain or none."""
    rare = [chain for chains in alternatives for chain in chains if _is_rare(chain)]
    others = [
        draw([*chains, None], method.owner, method.name, min(chains[0].indexes))
        for chains in alternatives
    ]
    chosen: list[ChainDraft] = []
    for chain in filter(None, [*rare, *others]):
        if not any(_exclude(chain, other) for other in chosen):
            chosen.append(chain)
    return chosen[:_MAX_DRAWN]


def _is_rare(chain: ChainDraft) -> bool:
    is_special = chain.region and (chain.region.loop is not None or chain.region.implied)
    return bool(is_special) or any(arm.replaced for arm in gains.arms_of(chain.options))


def _with_guards(chosen: Sequence[ChainDraft], guards: Sequence[ChainDraft]) -> list[ChainDraft]:
    served = {index for chain in chosen for index in chain.indexes}
    return [*chosen, *(guard for guard in guards if served.isdisjoint(guard.indexes))]


def _exclude(one: ChainDraft, other: ChainDraft) -> bool:
    return one.kind is other.kind is Kind.CLONE or not one.indexes.isdisjoint(other.indexes)


def _without_inlining(option: ArmOption) -> ArmOption:
    return replace(option, arms=tuple(replace(arm, inlined=frozenset()) for arm in option.arms))


def _why_none(use: Use, options: Sequence[ArmOption]) -> str:
    if not use.shares:
        return "no class of its receivers is known"
    if sum(option.share for option in options) < 0.5:
        return "most receivers are of classes that no safe test can recognise here"
    count = len(use.shares)
    return f"the calls spread over {count} classes, and tests would cost more than they save"
