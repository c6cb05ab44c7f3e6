"""A profile-guided optimizer for jars. Each command of the CLI is a function of the same name.

The functions raise `InputError` where the CLI exits with 2. Each stores its result in the SQLite
file `db`, unless that is None. Wherever profiles are taken, a folder or a glob will do.
"""

from jextant.analyses import analyze, callgraph, effects, loops
from jextant.monitoring import Dashboard, dashboard, monitor, watch
from jextant.optimizer import bisect, compare, explain, optimize, retrace, specialize
from jextant.profiles import attach, live, merge, record, report
from jextant_analysis.callgraph import Algorithm, CallGraph, CallSite, Measurement
from jextant_analysis.effects import Effects, LoadVerdict, SiteEffects
from jextant_analysis.extant import Analysis, Category, ExtantState, Proof, SiteState
from jextant_analysis.loops.result import Finding, Loops, RankedLoop
from jextant_bytecode.errors import InputError
from jextant_bytecode.names import Method, Site
from jextant_bytecode.progress import Progress
from jextant_profiler.live.attachment import Attachment
from jextant_profiler.live.control import Action, LiveStatus, SessionStatus
from jextant_profiler.merge import Merge
from jextant_profiler.monitoring import Culprit, Monitoring
from jextant_profiler.profile import GuardProfile, Standing, WatchedSite
from jextant_profiler.recording import Recording, agent_path
from jextant_profiler.report import Report
from jextant_specializer.bisect import Bisection
from jextant_specializer.compare import Comparison
from jextant_specializer.explain import Explanation
from jextant_specializer.optimize import Optimization
from jextant_specializer.remarks import Decision, GuardPlace, Remark
from jextant_specializer.result import Specialization
from jextant_specializer.retrace import Retraced
from jextant_specializer.settings import Target, Tuning
from jextant_specializer.tune import Trial, Tuned

__all__ = [
    "Action",
    "Algorithm",
    "Analysis",
    "Attachment",
    "Bisection",
    "CallGraph",
    "CallSite",
    "Category",
    "Comparison",
    "Culprit",
    "Dashboard",
    "Decision",
    "Effects",
    "Explanation",
    "ExtantState",
    "Finding",
    "GuardPlace",
    "GuardProfile",
    "InputError",
    "LiveStatus",
    "LoadVerdict",
    "Loops",
    "Measurement",
    "Merge",
    "Method",
    "Monitoring",
    "Optimization",
    "Progress",
    "Proof",
    "RankedLoop",
    "Recording",
    "Remark",
    "Report",
    "Retraced",
    "SessionStatus",
    "Site",
    "SiteEffects",
    "SiteState",
    "Specialization",
    "Standing",
    "Target",
    "Trial",
    "Tuned",
    "Tuning",
    "WatchedSite",
    "agent_path",
    "analyze",
    "attach",
    "bisect",
    "callgraph",
    "compare",
    "dashboard",
    "effects",
    "explain",
    "live",
    "loops",
    "merge",
    "monitor",
    "optimize",
    "record",
    "report",
    "retrace",
    "specialize",
    "watch",
]
