"""Propagates demands upwards: a call that passes a value on gains what its callee would gain."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache

from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.instructions import Call
from jextant_bytecode.names import internal_name
from jextant_profiler.profile import ClassKind
from jextant_specializer.passes.devirtualize.candidates.uses import ClassShare, Demand, Use
from jextant_specializer.passes.devirtualize.context import PlanningContext
from jextant_specializer.passes.devirtualize.correlation import ENOUGH_SAMPLES, caller_of
from jextant_specializer.passes.devirtualize.selection.arms import Arms

Demands = Mapping[MethodInfo, Mapping[int, Demand]]


class DemandPropagation:
    def __init__(self, context: PlanningContext, arms: Arms):
        self._context, self._arms = context, arms
        self._by_signature: defaultdict[str, list[MethodInfo]] = defaultdict(list)
        for method in context.matched.unchanged:
            for signature in {text.partition(".")[2] for text in method.called}:
                self._by_signature[signature].append(method)
        self._estimates = cache(self._estimate_calls_of)
        self._passed = cache(self._pass_to_fixed)
        self._dispatched = cache(self._pass_as_receiver)

    def callers(self, method: MethodInfo) -> Sequence[MethodInfo]:
        """The methods that ran, and may call this one."""
        return self._by_signature[f"{method.name}.{method.descriptor}"]

    def uses(self, method: MethodInfo, direct: Sequence[Use], demands: Demands) -> Iterator[Use]:
        """The direct uses, with what their targets need, and the calls that only pass a value."""
        context, own = self._context, {use.call.index: use for use in direct}
        ssa, sites = context.classes.ssa(method), context.sites(method)
        for call in context.classes.code(method).calls():
            use, site = own.get(call.index), sites.get(call.index)
            if ssa is None or call.position not in ssa.operands:
                found = [use]
            elif callee := context.assumptions.unique_target(method, call.instruction):
                usable = [n for n in demands.get(callee, {}).values() if method not in n.methods]
                found = [use, *(self._passed(method, call, demand) for demand in usable)]
            elif site and site.calls >= context.megamorphic_threshold / 8:
                wanted = tuple(self._demands_of_targets(method, call, demands))
                found = [self._dispatched(method, call, use, wanted) if wanted else use]
            else:
                found = [use]
            yield from filter(None, found)

    def _demands_of_targets(
        self, method: MethodInfo, call: Call, demands: Demands
    ) -> Iterator[tuple[str, Demand]]:
        linker = self._context.linker
        resolved = linker.resolve(call.instruction.ref)
        for each in self._context.sites(method)[call.index].receivers:
            if resolved and each.kind is ClassKind.ORDINARY:
                target = linker.select(internal_name(each.name), resolved)
                demand = demands.get(target, {}).get(0) if target else None
                if demand and each.name in demand.mix and method not in demand.methods:
                    yield each.name, demand

    def _pass_as_receiver(
        self, method: MethodInfo, call: Call, use: Use | None, wanted: Sequence[tuple[str, Demand]]
    ) -> Use | None:
        site = self._context.sites(method)[call.index]
        own = {each.name: ClassShare(each, each.calls) for each in site.receivers}
        base = use or self._use(method, call, 0, site.calls, own)
        onward = {
            name: share
            for name, demand in wanted
            if name in base.shares and demand.saving(name) > 0
            if (share := replace(base.shares[name], demand=demand, onward=demand.saving(name)))
            if self._arms.can_reach(method, base, share)
        }
        return replace(base, shares={**base.shares, **onward}) if onward else use

    def _pass_to_fixed(self, method: MethodInfo, call: Call, demand: Demand) -> Use | None:
        calls = self.calls_of(method, call, demand.method)
        reached = calls * sum(use.calls for use in demand.uses)
        if reached < self._context.megamorphic_threshold * demand.entries:
            return None
        if not self._arms.may_redirect(method, call, demand.method):
            return None
        seen = Counter[str]()
        site = self._context.sites(method).get(call.index)
        if site and demand.argument == 0:
            seen.update({each.name: each.calls for each in site.receivers})
        else:
            for own in (u.candidate.profile for u in demand.uses if u.candidate and u.operand == 0):
                contexts = [c for c in own.contexts if caller_of(c) == (method.id, call.index)]
                for each in (
                    contexts if self._context.samples.count(own, contexts) >= ENOUGH_SAMPLES else ()
                ):
                    seen[each.receiver] += each.calls
        mix = {name: n / seen.total() for name, n in seen.items()} if seen.total() else demand.mix
        known = {name: s.receiver for use in demand.uses for name, s in use.shares.items()}
        shares = {
            name: ClassShare(known[name], calls * part, demand=demand, onward=demand.saving(name))
            for name, part in mix.items()
            if part and name in demand.mix and demand.saving(name) > 0
        }
        return self._use(method, call, demand.argument, calls, shares) if shares else None

    def _use(
        self,
        method: MethodInfo,
        call: Call,
        operand: int,
        calls: float,
        shares: dict[str, ClassShare],
    ) -> Use:
        ssa = self._context.classes.ssa(method)
        assert ssa is not None
        return Use(
            call, ssa.without_casts(ssa.operands[call.position][operand]), operand, calls, shares
        )

    def calls_of(self, method: MethodInfo, call: Call, callee: MethodInfo) -> float:
        """How often a call that can run only `callee` did so."""
        if self._context.program.is_synthetic:
            return self._context.entries(method)
        return self._estimates(callee).get((method, call.index), 0.0)

    def _estimate_calls_of(self, callee: MethodInfo) -> dict[tuple[MethodInfo, int], float]:
        """Only virtual calls are counted. The callee's sampled contexts tell of the others, or
        failing those, how often their places run."""
        context = self._context
        counted, guessed = {}, {}
        for caller in self.callers(callee):
            ssa, sites = context.classes.ssa(caller), context.sites(caller)
            for call in ssa.code.calls() if ssa else ():
                if not ssa or call.position not in ssa.operands:
                    continue
                if context.assumptions.unique_target(caller, call.instruction) is not callee:
                    continue
                if call.instruction.is_virtual:
                    site = sites.get(call.index)
                    counted[caller, call.index] = float(site.calls if site else 0)
                else:
                    guessed[caller, call.index] = context.flow(caller).frequencies.at(call.position)
        sampled = _sampled_callers(context, callee)
        if sampled.total():
            weights = {(m, index): sampled[m.id, index] / sampled.total() for m, index in guessed}
            rest = float(context.entries(callee))
        else:
            weights = {key: n / (sum(guessed.values()) or 1) for key, n in guessed.items()}
            rest = max(0.0, context.entries(callee) - sum(counted.values()))
        return counted | {key: rest * weight for key, weight in weights.items()}


def _sampled_callers(context: PlanningContext, callee: MethodInfo) -> Counter[object]:
    """Empty unless there are enough samples."""
    found, sites = Counter[object](), context.matched.unchanged[callee].sites
    if sum(context.samples.count(site, site.contexts) for site in sites) >= ENOUGH_SAMPLES:
        for each in (each for site in sites for each in site.contexts):
            found[caller_of(each)] += each.calls
    return found
