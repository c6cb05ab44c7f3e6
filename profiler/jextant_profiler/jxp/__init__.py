"""Reads and writes `.jxp` files, which docs/profile-format.md describes."""

from jextant_profiler.jxp.finding import find_profiles
from jextant_profiler.jxp.reading import read_profiles, read_runs, read_sum
from jextant_profiler.jxp.writing import write_runs

__all__ = ["find_profiles", "read_profiles", "read_runs", "read_sum", "write_runs"]
