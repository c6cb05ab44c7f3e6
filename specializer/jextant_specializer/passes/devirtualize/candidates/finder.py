"""Sorts the profiled calls: those to leave alone, those that need no test, and the candidates."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from jextant_analysis.extant import ExtantAnalysis
from jextant_analysis.world.closed_world import world_of_profile
from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.instructions import Call
from jextant_bytecode.names import internal_name
from jextant_profiler.profile import MethodProfile, SiteProfile
from jextant_specializer.passes.devirtualize.candidates.linked_lists import list_note
from jextant_specializer.passes.devirtualize.candidates.proofs import Prover, TargetProof
from jextant_specializer.passes.devirtualize.context import PlanningContext
from jextant_specializer.passes.devirtualize.jit_binding import (
    LoadedHierarchy,
    bound_as_final,
    bound_by_profile,
    jit_notes,
)
from jextant_specializer.passes.interface import Places
from jextant_specializer.program import NOT_AN_INPUT
from jextant_specializer.remarks import Decision


@dataclass(frozen=True, slots=True)
class Candidate:
    """A hot call that the JIT does not bind."""

    call: Call
    resolved: MethodInfo
    profile: SiteProfile


@dataclass
class Candidates:
    """`hot` has the decisions that planning may yet change, by method and index. Of those calls,
    the `unbound` ones may gain by a guard, and those with `proofs` need none."""

    settled: list[Decision] = field(default_factory=list)
    hot: dict[MethodInfo, dict[int, Decision]] = field(default_factory=dict)
    unbound: dict[MethodInfo, list[Candidate]] = field(default_factory=dict)
    proofs: dict[MethodInfo, list[TargetProof]] = field(default_factory=dict)

    def only(self, chosen: Places) -> "Candidates":
        """As if no other call had been profiled."""
        found = Candidates()
        for method, own in self.hot.items():
            if hot := {index: each for index, each in own.items() if each.site in chosen}:
                unbound, proofs = self.unbound.get(method, ()), self.proofs.get(method, ())
                found.hot[method] = hot
                found.unbound[method] = [each for each in unbound if each.call.index in hot]
                found.proofs[method] = [each for each in proofs if each.unguarded.index in hot]
        return found


def find_candidates(context: PlanningContext) -> Candidates:
    progress = context.program.progress
    progress("Building the closed world")
    classifier, matched = _Classifier(context), context.matched
    methods = {(info.id, entry.code_hash): info for info, entry in matched.unchanged.items()}
    entries = sorted(matched.profile.methods, key=lambda entry: (entry.method, entry.code_hash))
    for done, entry in enumerate(entries):
        progress("Examining calls", done, len(entries))
        classifier.visit(entry, methods.get((entry.method, entry.code_hash)))
    return classifier.candidates


class _Classifier:
    def __init__(self, context: PlanningContext):
        self._context, linker = context, context.linker
        self._loaded = LoadedHierarchy(linker, context.matched.profile)
        self._prover = Prover(context)
        self.candidates = Candidates()

    @cached_property
    def _extant(self) -> ExtantAnalysis:
        linker, matched = self._context.linker, self._context.matched
        return ExtantAnalysis(linker, world_of_profile(linker.hierarchy, matched))

    def visit(self, entry: MethodProfile, method: MethodInfo | None) -> None:
        context, settled = self._context, self.candidates.settled
        hot = []
        for site in entry.sites:
            if context.is_hot(entry, site):
                hot.append(site)
            else:
                cold = f"not hot: that takes {context.threshold_for(site):,} calls in this profile"
                settled.append(self._skip(entry, site, cold, is_hot=False))
        if not hot:
            return
        problem: str | None = "the method has changed since it was profiled"
        if method:
            problem = context.program.why_untouchable(method)
        elif not context.classes.is_input(internal_name(entry.method.class_name)):
            problem = NOT_AN_INPUT
        if problem or not method:
            settled += [self._skip(entry, site, problem or "") for site in hot]
            return
        calls = {call.index: call for call in context.classes.code(method).virtual_calls()}
        for site in hot:
            call = calls.get(site.site.index)
            if call is None or call.instruction.name != site.site.callee:
                settled.append(self._skip(entry, site, "the method has no such call"))
                continue
            decision = self._skip(entry, site, self._classify(method, call, site))
            # No rewrite rests on the state, and a synthetic profile has no closed world to tell of.
            if not context.program.is_synthetic:
                decision = replace(
                    decision,
                    state=self._extant.state_of(method, call).state,
                    boundary=self._extant.why(method, call),
                    notes=(
                        *decision.notes,
                        *list_note(self._extant, context.classes.ssa(method), call),
                    ),
                )
            self.candidates.hot.setdefault(method, {})[call.index] = decision

    def _classify(self, method: MethodInfo, call: Call, site: SiteProfile) -> str:
        """Returns why the call is no candidate, if it is none."""
        candidates, linker, program = self.candidates, self._context.linker, self._context.program
        timed = self._context.timing.call(self._context.matched.unchanged[method], call.index)
        by_profile = bound_by_profile(site, timed, program)
        resolved = linker.resolve(call.instruction.ref)
        if resolved is None or resolved.is_static:
            missing = "the method called is not on the class path; --classpath adds libraries"
            return by_profile or missing
        by_hierarchy = bound_as_final(linker, call.instruction, resolved)
        if not by_hierarchy and not program.cost_model.is_exhaustive:
            by_hierarchy = self._loaded.binds(call.instruction, resolved, site)
        if proof := self._prover.prove(method, call, is_bound_by_jit=bool(by_hierarchy)):
            candidates.proofs.setdefault(method, []).append(proof)
        if not by_profile and not by_hierarchy:
            candidates.unbound.setdefault(method, []).append(Candidate(call, resolved, site))
        return by_profile or by_hierarchy or ""

    def _skip(
        self, entry: MethodProfile, site: SiteProfile, reason: str, *, is_hot: bool = True
    ) -> Decision:
        receivers = tuple((receiver.name, receiver.calls) for receiver in site.receivers)
        notes = tuple(jit_notes(self._context.timing, entry, site))
        return Decision(site.site, site.calls, is_hot, receivers, reason=reason, notes=notes)
