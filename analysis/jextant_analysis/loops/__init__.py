"""Element-wise points-to analysis, after Wu, Feautrier, Padua and Sura (ICS 2002): which loops are
parallel, and which cannot throw?

    `program`, `world`, `flow` ──► `interpreter` ──► events ──► `verdicts` ──► `result`, `hotness`
                                        │                           │
                                     `heap` ────► `integers` ◄──────┘
"""

from jextant_analysis.loops.analysis import analyze_loops
from jextant_analysis.loops.limits import WorkBudget
from jextant_analysis.loops.result import RankedLoop, Variant

__all__ = ["RankedLoop", "Variant", "WorkBudget", "analyze_loops"]
