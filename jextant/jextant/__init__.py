"""A profile-guided optimizer for jars. Each command of the CLI is a function of the same name."""

from jextant.api import analyze, callgraph, merge, record, report
from jextant.dashboard_server import Dashboard, dashboard
from jextant.guard_monitor import monitor, watch
from jextant.live_jvm import attach, live
from jextant.memory import effects, loops
from jextant.optimizing import compare, explain, optimize, specialize
from jextant.troubleshooting import bisect, retrace
from jextant_analysis.callgraph import Algorithm, CallGraph, CallSite, Measurement
from jextant_analysis.effects import Effects, LoadVerdict, SiteEffects
from jextant_analysis.extant import Analysis, Category, ExtantState, Proof, SiteState
from jextant_analysis.loops.hotness import Finding, Loops, RankedLoop
from jextant_bytecode.errors import InputError
from jextant_bytecode.names import Method, Site
from jextant_bytecode.progress import Progress
from jextant_profiler.live.attachment import Attachment
from jextant_profiler.live.status import Action, LiveStatus, SessionStatus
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
