"""Whole-program call graphs by CHA, RTA, declared-type, variable-type and points-to analysis, after
Sundaresan et al., "Practical Virtual Method Call Resolution for Java" (OOPSLA 2000).

`analysis` builds them. It is not imported here, because SciPy and Numba take a second to load.
"""

from jextant_analysis.callgraph.result import Algorithm, CallGraph, CallSite, GraphSize, Measurement

__all__ = ["Algorithm", "CallGraph", "CallSite", "GraphSize", "Measurement"]
