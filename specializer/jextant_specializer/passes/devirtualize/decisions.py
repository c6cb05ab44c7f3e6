"""Puts the drafts into words: for each hot call, what became of it and where its tests went."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.ssa import Result
from jextant_bytecode.names import binary_name
from jextant_specializer.passes.devirtualize.candidates.finder import Candidates
from jextant_specializer.passes.devirtualize.context import PlanningContext
from jextant_specializer.passes.devirtualize.selection import gains
from jextant_specializer.passes.devirtualize.selection.drafts import ChainDraft, Draft
from jextant_specializer.passes.devirtualize.selection.gains import ServedCall
from jextant_specializer.passes.interface import Bailouts
from jextant_specializer.remarks import Decision, GuardPlace, Kind
from jextant_specializer.tags import ClassTest


@dataclass(frozen=True)
class _Effect:
    """What one chain of tests, or one redirect or proof, does for the calls that it `reaches`.

    `spots` has a position, words, and whether that is a test. `kind` holds in its own method.
    """

    method: MethodInfo
    kind: Kind
    spots: Sequence[tuple[int, str, bool]]
    reaches: Sequence[ServedCall]
    reason: str


def decide(
    context: PlanningContext, candidates: Candidates, drafts: Sequence[Draft], bailouts: Bailouts
) -> tuple[list[Decision], Counter[MethodInfo]]:
    """The decisions, the hottest first, and for each method the hottest call that it helps."""
    hot = {(m, index): each for m, own in candidates.hot.items() for index, each in own.items()}
    served = defaultdict(list)
    heat, redirected = Counter[MethodInfo](), set()
    for effect in (each for draft in drafts for each in _effects(draft, hot, context)):
        keys = list(dict.fromkeys((r.method, r.index) for r in effect.reaches if r.seen))
        code, covers = context.classes.code(effect.method), tuple(hot[key].site for key in keys)
        places = [
            GuardPlace(effect.method.id, code.line_at(at), how, is_test, covers)
            for at, how, is_test in effect.spots
        ]
        for key in keys:
            served[key].append((effect, places))
        redirected |= {(r.method, r.index) for r in effect.reaches if not r.seen}
        hottest = max((_weight(context, *key) for key in keys), default=0)
        for method in {effect.method, *(reach.method for reach in effect.reaches)}:
            heat[method] = max(heat[method], hottest)
    refusals = {(d.method, index): why for d in drafts for index, why in d.refusals.items()}
    decisions = list(candidates.settled)
    for key, decision in hot.items():
        bailout = bailouts.get(key[0])
        if key in served:
            decision = _served(
                decision, key, served[key], has_redirects=context.assumptions.is_whole_program
            )
        elif not decision.reason:
            is_stopped = bailout and (bailout.is_total or key not in refusals)
            decision = replace(
                decision, reason=bailout.reason if bailout and is_stopped else refusals[key]
            )
        if key in redirected:
            note = "where the class that it passes on is known, it goes straight to a clone"
            decision = replace(decision, notes=(*decision.notes, note))
        if bailout and decision.kind:
            decision = replace(decision, notes=(*decision.notes, f"guards only: {bailout.reason}"))
        decisions.append(decision)
    return sorted(
        decisions, key=lambda each: (-each.calls, each.site.method, each.site.index)
    ), heat


def _weight(context: PlanningContext, method: MethodInfo, index: int) -> int:
    return round(context.weight(context.matched.unchanged[method], context.sites(method)[index]))


def _served(
    decision: Decision,
    key: tuple[MethodInfo, int],
    effects: Sequence[tuple[_Effect, Sequence[GuardPlace]]],
    *,
    has_redirects: bool,
) -> Decision:
    def own(effect: _Effect) -> list[ServedCall]:
        return [reach for reach in effect.reaches if (reach.method, reach.index) == key]

    # A caller's clones take their calls before the method's own tests can.
    callers = sum(r.calls for s, _ in effects if s.method is not key[0] for r in own(s))
    local = [effect for effect, _ in effects if effect.method is key[0]]
    outer = [effect for effect, _ in effects if effect.method is not key[0]]
    main = (
        max(outer, key=lambda s: sum(r.calls for r in own(s)))
        if not local or (has_redirects and 2 * callers > decision.calls)
        else local[0]
    )
    seen = {name for effect, _ in effects for reach in own(effect) for name in reach.seen}
    count = len(decision.receivers)
    return replace(
        decision,
        kind=Kind.CLONE if has_redirects and main.method is not key[0] else main.kind,
        reason=f"{count} receiver {'class' if count == 1 else 'classes'}; {main.reason}",
        tested=tuple(name for name, _ in decision.receivers if name in seen),
        places=tuple(place for _, places in effects for place in places),
    )


def _effects(
    draft: Draft, hot: Mapping[tuple[MethodInfo, int], Decision], context: PlanningContext
) -> Iterator[_Effect]:
    method = draft.method
    for chain in draft.chains:
        yield _Effect(
            method, chain.kind, list(_spots(chain)), chain.reaches, _reason(chain, method)
        )
    for known in draft.known:
        reason = f"{method.id} calls a clone with no test: {known.how}"
        yield _Effect(
            method, Kind.CLONE, [(known.position, known.how, False)], known.reaches, reason
        )
    for proof in draft.proofs:
        index, target = proof.unguarded.index, proof.unguarded.target
        decision = hot[method, index]
        (call,) = [call for call in context.classes.code(method).calls() if call.index == index]
        reach = ServedCall(
            method, index, decision.calls, tuple(name for name, _ in decision.receivers)
        )
        reason = f"needs no test to run {binary_name(target.owner)}.{target.name}: {proof.evidence}"
        yield _Effect(
            method, Kind.DIRECT, [(call.position, proof.evidence, False)], [reach], reason
        )


def _spots(chain: ChainDraft) -> Iterator[tuple[int, str, bool]]:
    arms = gains.arms_of(chain.options)
    if chain.region is None:
        is_guard = chain.kind is Kind.GUARD
        position = chain.uses[0].call.position if is_guard else 0
        yield (
            position,
            "tested before the call" if is_guard else "tested at the method's entry",
            True,
        )
        return
    implied = {arm.receiver for arm in arms if arm.test is ClassTest.BRANCH}
    for edge in chain.region.implied:
        if edge.receiver in implied:
            yield edge.source, f"this branch implies {edge.receiver}", False
    for placement in chain.placements if len(implied) < len(arms) else ():
        # The test after an instruction belongs to that instruction's line.
        point = placement.point
        is_after = (
            point.slot is None and point.operand is None and isinstance(chain.region.value, Result)
        )
        yield point.position - is_after, f"tested {placement.how}", True


def _reason(chain: ChainDraft, method: MethodInfo) -> str:
    arms = gains.arms_of(chain.options)
    if all(arm.test is ClassTest.BRANCH for arm in arms):
        return "a branch of the program takes the place of a test"
    calls = sum(reach.calls for reach in chain.reaches if reach.seen) / chain.executions
    if chain.kind is Kind.GUARD and all(reach.method is method for reach in chain.reaches):
        return f"guarded for {len(arms)} of them"
    return f"one test in {method.id} serves {calls:,.1f} calls"
