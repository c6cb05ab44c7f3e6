"""Whether the guards of specialized jars still hit, and which classes are the cause if not."""

from jextant_profiler.monitoring.assessing import assess
from jextant_profiler.monitoring.result import Culprit, Monitoring, hit_rate

__all__ = ["Culprit", "Monitoring", "assess", "hit_rate"]
