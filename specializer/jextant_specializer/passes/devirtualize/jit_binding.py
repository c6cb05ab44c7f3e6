"""The calls that HotSpot *binds*, or devirtualizes, by itself. A guard would only slow them."""

from collections import defaultdict
from collections.abc import Iterator

from jextant_analysis.matching import MatchedProfile
from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.graphs import reachable
from jextant_bytecode.ir.instructions import Invoke
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.linking.linker import Linker
from jextant_bytecode.names import internal_name
from jextant_profiler.jit.timing import Timing
from jextant_profiler.morphism import DOMINANT_PERCENT, Morphism, morphism
from jextant_profiler.profile import MethodProfile, Profile, SiteProfile, TimedCall
from jextant_specializer.program import Program

_VERDICTS_SHOWN = 4
_BY_PROFILE = {
    Morphism.MONOMORPHIC: "monomorphic: the JIT binds a call that sees one class",
    Morphism.BIMORPHIC: "bimorphic: the JIT binds a call that sees two classes",
    Morphism.DOMINATED: f"one class has {DOMINANT_PERCENT}% of the calls or more: the JIT binds it",
}


def bound_by_profile(site: SiteProfile, timed: TimedCall | None, program: Program) -> str | None:
    """C1 uses no type profile, but its inline cache makes a call with one class cheap.

    C2's profile has room for the first two classes only, so it may miss the one that dominates.
    """
    kind, cost_model = morphism(site), program.cost_model
    is_cached = kind is Morphism.MONOMORPHIC and not cost_model.is_exhaustive
    if not is_cached and not cost_model.relies_on_c2:
        return None
    is_missed = program.settings.tuning.dominated or (timed is not None and timed.is_unbound)
    return None if kind is Morphism.DOMINATED and is_missed else _BY_PROFILE.get(kind)


def jit_notes(timing: Timing, entry: MethodProfile, site: SiteProfile) -> Iterator[str]:
    """What a run with `--jit` saw of the call."""
    if timed := timing.call(entry, site.site.index):
        if timed.samples:
            yield f"in the original, its callees took {timing.share(timed):.1%} of the time"
        yield from (f"in the original, {each}" for each in timed.verdicts[:_VERDICTS_SHOWN])


def bound_as_final(linker: Linker, call: Invoke, resolved: MethodInfo) -> str | None:
    if not linker.is_overridable(resolved, call.owner):
        return "the method cannot be overridden, so the JIT binds the call"
    return None


class MegamorphicCalls:
    """Finds the methods that reach one another through megamorphic calls, as tree nodes do.

    Once those calls are guarded, the JIT inlines them into each other until it hits its limits.
    """

    def __init__(self, matched: MatchedProfile):
        self._callers: defaultdict[tuple[str, str], set[MethodInfo]] = defaultdict(set)
        for method, entry in matched.unchanged.items():
            for site in entry.sites:
                if morphism(site) is Morphism.MEGAMORPHIC:
                    for target in {receiver.target for receiver in site.receivers} - {None}:
                        self._callers[str(target), site.site.callee].add(method)

    def leading_to(self, method: MethodInfo) -> set[MethodInfo]:
        def callers(callee: MethodInfo) -> set[MethodInfo]:
            return self._callers[callee.id.class_name, callee.name]

        return set(reachable(callers(method), callers))


class LoadedHierarchy:
    """HotSpot's class hierarchy analysis, on the classes that the profiled run loaded."""

    def __init__(self, linker: Linker, profile: Profile):
        self._linker = linker
        self._subclasses: defaultdict[str, list[str]] = defaultdict(list)
        for name in sorted({internal_name(loaded.name) for loaded in profile.classes}):
            chain = linker.hierarchy.superclasses(name)
            if chain and chain[0].is_concrete:
                for info in chain:
                    self._subclasses[info.name].append(name)

    def binds(self, call: Invoke, resolved: MethodInfo, site: SiteProfile) -> str | None:
        # The profile does not list the JDK's classes, any of which may override.
        if call.op is not Op.INVOKEVIRTUAL or self._linker.classes.is_jdk(call.owner):
            return None
        seen = {receiver.target for receiver in site.receivers}
        loaded = {self._linker.select(name, resolved) for name in self._subclasses[call.owner]}
        if len(seen) == len(loaded) == 1:
            return "all loaded classes share one method, so the JIT binds the call"
        return None
