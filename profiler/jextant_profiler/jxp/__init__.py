"""Reads, sums and writes `.jxp` files, which docs/profile-format.md describes.

A file is an `envelope` around runs. `codec` turns a run into NumPy `tables`, which are checked and
summed by their `layout`. `to_objects` and `from_objects` convert between tables and a `Profile`.
"""

from jextant_profiler.jxp.discovery import find_profiles
from jextant_profiler.jxp.reader import read_profiles, read_runs, read_sum
from jextant_profiler.jxp.writer import write_runs

__all__ = ["find_profiles", "read_profiles", "read_runs", "read_sum", "write_runs"]
