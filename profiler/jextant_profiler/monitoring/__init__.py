"""Measures whether the guards of specialized jars still hit, and finds the classes that miss."""

from jextant_profiler.monitoring.assessment import assess
from jextant_profiler.monitoring.result import Culprit, Monitoring, hit_rate

__all__ = ["Culprit", "Monitoring", "assess", "hit_rate"]
