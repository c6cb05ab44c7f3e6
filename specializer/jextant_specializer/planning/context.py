"""What every part of the planner knows about the program."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, lru_cache, partial

from jextant_analysis.effects import StrictOracle, TypeBasedOracle
from jextant_analysis.matching import MatchedProfile
from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.instructions import Invoke
from jextant_bytecode.ir.ssa import Ssa
from jextant_bytecode.ir.structure import Structure
from jextant_bytecode.linking.linker import Linker
from jextant_profiler.jit.timing import Timing
from jextant_profiler.morphism import Morphism, morphism
from jextant_profiler.profile import MethodProfile, Receiver, SiteProfile
from jextant_specializer.inlining import Inliner
from jextant_specializer.keeping import Entered, EveryMethod, kept_by
from jextant_specializer.loads import LoadRemover
from jextant_specializer.planning.class_tests import ClassTestChooser, ProfiledLoaders
from jextant_specializer.planning.frequencies import Frequencies
from jextant_specializer.planning.jit import Recursion
from jextant_specializer.planning.recursion import CallCycles
from jextant_specializer.planning.sampling import Sampling
from jextant_specializer.planning.statics import Statics
from jextant_specializer.rewrites import MethodRewriter
from jextant_specializer.settings import Settings, Target
from jextant_specializer.stability import Stability

# Below this many calls the JIT does not even compile a method.
_MIN_HOT_CALLS = 1000
# Most calls are ones that C2 inlines. A megamorphic one takes several times as long as they do.
_MEGAMORPHIC_TIME = {Target.C2: 5, Target.C1: 1}
# With fewer samples, a call's share of the time is chance.
_MIN_SAMPLES = 5


@dataclass(frozen=True)
class Restriction:
    """Why a method gets plain guards at most, or with `is_total` no rewrite."""

    reason: str
    is_total: bool


Restrictions = Mapping[MethodInfo, Restriction]


@dataclass(frozen=True)
class Shape:
    """A method's flow of values and of control."""

    ssa: Ssa
    structure: Structure
    frequencies: Frequencies


class Context:
    """`threshold` calls make a site hot, and `megamorphic_threshold` one that sees many classes.

    `receivers` has each class that a call has seen.
    """

    def __init__(self, linker: Linker, matched: MatchedProfile, settings: Settings):
        self.linker, self.classes = linker, linker.classes
        self.matched, self.settings = matched, settings
        profile = matched.profile
        sites = [site for entry in profile.methods for site in entry.sites]
        self.timing, self._calls = Timing(profile), sum(site.calls for site in sites)
        hot = self._calls * settings.tuning.hot_share
        self.threshold, self.megamorphic_threshold = (
            1 if settings.stress else max(_MIN_HOT_CALLS, round(calls))
            for calls in (hot, hot / _MEGAMORPHIC_TIME[settings.target])
        )
        self.receivers: dict[str, Receiver] = {r.name: r for s in sites for r in s.receivers}
        self.sampling = Sampling(profile, is_credulous=settings.stress)
        self.recursion = Recursion(matched)
        self.stability = Stability(linker.hierarchy, profile)
        self.is_stable = self.stability.is_stable
        self.kept = kept_by(self.classes, settings.keep)
        self.inliner = Inliner(linker, self.is_stable, Entered(self.kept, self.stability))
        self.fixed_target = self.inliner.fixed_target
        self.remover = self._remover() if settings.removes_loads else None
        self.rewriter = MethodRewriter(linker, self.inliner, settings, self.remover)
        self.statics = Statics(linker, lambda name: settings.whole_program and self.is_stable(name))
        self.cycles = CallCycles(linker, whole_program=settings.whole_program)
        known = (linker, self.stability, self.statics, ProfiledLoaders(profile), settings)
        self.tests_in = cache(partial(ClassTestChooser, *known))
        self.shape = lru_cache(maxsize=256)(self._shape)

    def _remover(self) -> LoadRemover:
        settings = self.settings
        kind = TypeBasedOracle if settings.loads.type_based else StrictOracle
        unread = self.kept.methods if settings.clones else EveryMethod()
        oracle = kind(self.linker, self.inliner.program.is_stable, unread)
        return LoadRemover(self.inliner, oracle, settings)

    def _shape(self, method: MethodInfo) -> Shape:
        """The method must have an SSA form."""
        ssa = self.classes.ssa(method)
        assert ssa is not None
        structure = Structure(ssa.graph)
        return Shape(
            ssa, structure, Frequencies(ssa.code, structure, self.matched.unchanged[method])
        )

    def may_bypass(self, call: Invoke, callee: MethodInfo) -> bool:
        """Whether the call may give way to the callee's code, or to a call of its clone."""
        resolved, named = self.linker.resolve(call.ref), self.classes.find(call.owner)
        if not self.settings.whole_program or resolved is None or named is None:
            return False
        is_marked = named.is_annotated and not self.classes.is_jdk(named.name)
        return not is_marked and not any(map(self.stability.may_be_woven, (resolved, callee)))

    def threshold_for(self, site: SiteProfile) -> int:
        is_megamorphic = morphism(site) is Morphism.MEGAMORPHIC
        return self.megamorphic_threshold if is_megamorphic else self.threshold

    def is_hot(self, entry: MethodProfile, site: SiteProfile) -> bool:
        """The lower threshold is a guess at a call's time, so measured time does without it."""
        return site.calls >= self.threshold_for(site) or self.weight(entry, site) >= self.threshold

    def weight(self, entry: MethodProfile, site: SiteProfile) -> float:
        """Its calls, or the same share of all calls as it has of the time, if that is more."""
        timed = self.timing.call(entry, site.site.index)
        if timed is None or timed.samples < _MIN_SAMPLES or site.calls < _MIN_HOT_CALLS:
            return site.calls
        return max(site.calls, self.timing.share(timed) * self._calls)

    def entries(self, method: MethodInfo) -> int:
        return max(1, self.matched.unchanged[method].calls)

    def sites(self, method: MethodInfo) -> dict[int, SiteProfile]:
        return {site.site.index: site for site in self.matched.unchanged[method].sites}
