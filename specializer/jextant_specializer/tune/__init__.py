"""Tries several plans on the user's own command, and keeps one only if it is really faster."""

from jextant_specializer.tune.files import read_tuning, write_tuning
from jextant_specializer.tune.result import Trial, Tuned
from jextant_specializer.tune.search import tune

__all__ = ["Trial", "Tuned", "read_tuning", "tune", "write_tuning"]
