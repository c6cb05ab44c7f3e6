"""Reads and writes `.jxp` files, which docs/profile-format.md describes."""

from jextant_profiler.jxp.reading import read_profiles, read_runs, read_sum

__all__ = ["read_profiles", "read_runs", "read_sum"]
