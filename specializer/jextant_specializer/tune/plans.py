"""The plans worth trying. Each tests one doubt about the cost model, the likeliest first."""

from jextant_specializer.settings import Tuning

NO_REWRITES = Tuning(rewrites=False)
PLANS = {
    "default": Tuning(),
    "more sites": Tuning(dominated=True, hot_share=0.0001),
    "guards only": Tuning(copies=False),
    "eager": Tuning(dominated=True, hot_share=0.0001, eagerness=2.0),
    "sparing": Tuning(hot_share=0.005, eagerness=0.5),
    "no shortcuts": Tuning(shortcuts=False),
}
