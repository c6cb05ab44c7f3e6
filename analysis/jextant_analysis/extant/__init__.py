"""Extant analysis, after Sreedhar, Burke and Choi (PLDI 2000): which calls stay in the closed
world, whatever classes load later?

    `code_reader` ──► `statements` ──► `points_to`, `heap` ──► `states` ──► `analysis`, `tables`
                           │                  ▲
                           └──► `boundaries` (entry points), `escape` (exit points)
"""

from jextant_analysis.extant.analysis import WorldSources, analyze
from jextant_analysis.extant.lattice import ExtantState
from jextant_analysis.extant.result import Analysis, SiteState
from jextant_analysis.extant.states import ExtantAnalysis, Proof
from jextant_analysis.extant.tables import Category, Row, Table

__all__ = [
    "Analysis",
    "Category",
    "ExtantAnalysis",
    "ExtantState",
    "Proof",
    "Row",
    "SiteState",
    "Table",
    "WorldSources",
    "analyze",
]
