"""What every step of the planner knows about the program and its profile."""

from dataclasses import dataclass
from functools import lru_cache

from jextant_bytecode.classes import MethodInfo
from jextant_bytecode.ir.ssa import Ssa
from jextant_bytecode.ir.structure import Structure
from jextant_profiler.jit.timing import Timing
from jextant_profiler.morphism import Morphism, morphism
from jextant_profiler.profile import MethodProfile, Receiver, SiteProfile
from jextant_specializer.cost_model import MIN_HOT_CALLS
from jextant_specializer.passes.devirtualize.correlation import ContextSamples
from jextant_specializer.passes.devirtualize.frequencies import Frequencies
from jextant_specializer.passes.devirtualize.jit_binding import MegamorphicCalls
from jextant_specializer.program import Program

# With fewer samples, a call's share of the time is chance.
_MIN_SAMPLES = 5


@dataclass(frozen=True)
class MethodFlow:
    """A method's flow of values and of control."""

    ssa: Ssa
    structure: Structure
    frequencies: Frequencies


class PlanningContext:
    """`megamorphic_threshold` calls make a site hot if it sees many classes. `receivers` has each
    class that a call has seen."""

    def __init__(self, program: Program):
        self.program, self.matched = program, program.matched
        self.linker, self.classes = program.linker, program.classes
        self.assumptions, self.cost_model = program.assumptions, program.cost_model
        self.entries, self.sites, self.tests_in = program.entries, program.sites, program.tests_in
        profile = program.matched.profile
        sites = (site for entry in profile.methods for site in entry.sites)
        self.receivers: dict[str, Receiver] = {r.name: r for s in sites for r in s.receivers}
        self.megamorphic_threshold = self.cost_model.hot_threshold(
            program.all_calls, is_megamorphic=True
        )
        self.timing = Timing(profile)
        self.samples = ContextSamples(profile, is_exact=program.is_synthetic)
        self.megamorphic_calls = MegamorphicCalls(program.matched)
        self.flow = lru_cache(maxsize=256)(self._flow)

    def _flow(self, method: MethodInfo) -> MethodFlow:
        """The method must have an SSA form."""
        ssa = self.classes.ssa(method)
        assert ssa is not None
        structure, counts = Structure(ssa.graph), self.matched.unchanged[method]
        return MethodFlow(ssa, structure, Frequencies(ssa.code, structure, counts))

    def threshold_for(self, site: SiteProfile) -> int:
        is_megamorphic = morphism(site) is Morphism.MEGAMORPHIC
        return self.megamorphic_threshold if is_megamorphic else self.program.hot_threshold

    def is_hot(self, entry: MethodProfile, site: SiteProfile) -> bool:
        """The lower threshold is a guess at a call's time, so measured time does without it."""
        is_frequent = site.calls >= self.threshold_for(site)
        return is_frequent or self.weight(entry, site) >= self.program.hot_threshold

    def weight(self, entry: MethodProfile, site: SiteProfile) -> float:
        """Its calls, or the same share of all calls as it has of the time, if that is more."""
        timed = self.timing.call(entry, site.site.index)
        if timed is None or timed.samples < _MIN_SAMPLES or site.calls < MIN_HOT_CALLS:
            return site.calls
        return max(site.calls, self.timing.share(timed) * self.program.all_calls)
