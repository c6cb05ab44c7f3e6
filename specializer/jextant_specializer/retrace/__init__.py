"""Turns the stack traces of specialized code back into those of the original."""

from jextant_specializer.retrace.mapping import read_mapping
from jextant_specializer.retrace.traces import Retraced, Retracer

__all__ = ["Retraced", "Retracer", "read_mapping"]
