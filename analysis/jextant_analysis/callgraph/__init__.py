"""Whole-program call graphs, after Sundaresan et al., "Practical Virtual Method Call Resolution
for Java" (OOPSLA 2000).

`building` makes one. It is not imported here, because NumPy's relatives take a second to load.
"""

from jextant_analysis.callgraph.result import (
    Algorithm,
    CallGraph,
    CallSite,
    GraphSize,
    Measurement,
    PathStep,
)

__all__ = ["Algorithm", "CallGraph", "CallSite", "GraphSize", "Measurement", "PathStep"]
