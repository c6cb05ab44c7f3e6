"""Side effects under dynamic class loading, after Nguyen and Xue (ACSC 2005).

    `instructions` ──► `summaries`, `freshness` ──► `strict` ──────────────┐
          │                                                                ▼
          └──► `assignments` ──► points-to ──► `internal` ──► `modifications` ──► `checker`

`type_based`, `strict` and `checker` answer the search for redundant loads, and each knows more than
the one before. `analysis` is not imported here, because points-to takes a second to load.
"""

from jextant_analysis.effects.result import Effects, LoadObstacle, LoadVerdict, SiteEffects
from jextant_analysis.effects.strict import StrictOracle
from jextant_analysis.effects.type_based import TypeBasedOracle

__all__ = [
    "Effects",
    "LoadObstacle",
    "LoadVerdict",
    "SiteEffects",
    "StrictOracle",
    "TypeBasedOracle",
]
