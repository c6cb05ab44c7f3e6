"""Finds the loads of fields and array elements that are fully or partially redundant.

This is the analysis behind partial redundancy elimination (PRE) and copy propagation, the two
clients in Nguyen and Xue (ACSC 2005). An alias oracle from `effects` says what kills a value.
"""

from jextant_analysis.loads.interference import Binding, Oracle
from jextant_analysis.loads.result import Join, Load, Obstacle, Status
from jextant_analysis.loads.search import Limits, find_loads

__all__ = ["Binding", "Join", "Limits", "Load", "Obstacle", "Oracle", "Status", "find_loads"]
