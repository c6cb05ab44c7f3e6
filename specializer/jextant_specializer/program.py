"""What every pass knows about the program: its classes, its profile, and the rules of this run."""

import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, partial

from jextant_analysis.matching import MatchedProfile
from jextant_bytecode.classes import INITIALIZER, MethodInfo
from jextant_bytecode.classpath import ClassPath
from jextant_bytecode.linking.hierarchy import Hierarchy
from jextant_bytecode.linking.linker import Linker
from jextant_bytecode.progress import Progress, silent
from jextant_profiler.profile import SiteProfile
from jextant_specializer.assumptions import Assumptions
from jextant_specializer.cost_model import COMPILE_LIMIT, CostModel, StressModel
from jextant_specializer.recursion import CallCycles
from jextant_specializer.settings import Settings
from jextant_specializer.synthetic_profile import synthesize
from jextant_specializer.transforms.class_tests.chooser import ClassTestChooser, ProfiledLoaders
from jextant_specializer.transforms.class_tests.static_state import StaticState
from jextant_specializer.transforms.inliner import Inliner

NOT_AN_INPUT = "the class is not in the inputs"


class Program:
    """Passes plan from `matched`. That is the `recorded` profile, unless it `is_synthetic`.

    A place is hot if it runs `hot_threshold` times, where all virtual calls ran `all_calls` times.
    `seconds` has the CPU time of each pass so far.
    """

    def __init__(
        self,
        classes: ClassPath,
        recorded: MatchedProfile,
        settings: Settings,
        progress: Progress = silent,
    ):
        self.classes, self.settings, self.progress = classes, settings, progress
        self.seconds = defaultdict[str, float](float)
        self.linker = Linker(Hierarchy(classes))
        self.recorded, self.is_synthetic = recorded, settings.stress
        self.matched = synthesize(self.linker, recorded, progress) if settings.stress else recorded
        self.cost_model = StressModel(settings) if settings.stress else CostModel(settings)
        profile = self.matched.profile
        self.all_calls = sum(site.calls for entry in profile.methods for site in entry.sites)
        self.hot_threshold = self.cost_model.hot_threshold(self.all_calls)

        self.assumptions = Assumptions(self.linker, profile, settings)
        self.cycles = CallCycles(self.linker, whole_program=settings.whole_program)
        self.inliner = Inliner(self.assumptions)
        self.static_state = StaticState(self.assumptions)
        known = (self.assumptions, self.cost_model, self.static_state, ProfiledLoaders(profile))
        self.tests_in = cache(partial(ClassTestChooser, *known))

    @contextmanager
    def timing(self, pass_: type) -> Iterator[None]:
        start = time.process_time()
        yield
        self.seconds[pass_.__name__] += time.process_time() - start

    def entries(self, method: MethodInfo) -> int:
        return max(1, self.matched.unchanged[method].calls)

    def sites(self, method: MethodInfo) -> dict[int, SiteProfile]:
        return {site.site.index: site for site in self.matched.unchanged[method].sites}

    def why_untouchable(self, method: MethodInfo) -> str | None:
        """Why no pass may change a profiled method, if that is so."""
        classes, origin = self.classes, self.classes.origin(method.owner)
        if origin is None or not classes.is_input(method.owner):
            return NOT_AN_INPUT
        if not self.settings.tuning.rewrites:
            return "the tuning allows no rewrite"
        if method in self.assumptions.kept:
            return "--keep names the method"
        if reason := classes.protection(origin, strip_signatures=self.settings.strip_signatures):
            return reason
        if origin.entry.versioned:
            return "the class differs between Java releases in a multi-release jar"
        if (host := classes[method.owner]).too_new:
            return f"class file version {host.version} is newer than this jextant knows"
        if method.name == INITIALIZER:
            return "a class initializer runs only once"
        if method.code_size > COMPILE_LIMIT:
            return f"the method has over {COMPILE_LIMIT} bytes, so the JIT does not compile it"
        if classes.code(method).has_subroutines:
            return "the method uses jsr and ret"
        return None
