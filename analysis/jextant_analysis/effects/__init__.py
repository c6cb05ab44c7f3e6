"""Side-effect analysis under dynamic class loading, after Nguyen and Xue (ACSC 2005): what may a
call modify, whatever classes load later?

    `instructions` ──► `summaries`, `escape` ──► `strict` ─────────────────┐
          │                                                                ▼
          └──► `assignments` ──► points-to ──► `internal` ──► `modifications` ──► `checker`

`type_based`, `strict` and `checker` are the alias oracles of the search for redundant loads, in
rising precision. `analysis` is not imported here, because points-to takes a second to load.
"""

from jextant_analysis.effects.result import Effects, LoadVerdict, SiteEffects
from jextant_analysis.effects.strict import StrictOracle
from jextant_analysis.effects.type_based import TypeBasedOracle

__all__ = ["Effects", "LoadVerdict", "SiteEffects", "StrictOracle", "TypeBasedOracle"]
