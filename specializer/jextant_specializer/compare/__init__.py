"""Runs a command with its original and its specialized jars, and says how they differ."""

from jextant_specializer.compare.paired_runs import compare
from jextant_specializer.compare.result import Comparison, Outcome, Verdict
from jextant_specializer.compare.subject import Subject

__all__ = ["Comparison", "Outcome", "Subject", "Verdict", "compare"]
