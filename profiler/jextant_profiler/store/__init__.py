"""Keeps the results of commands in an SQLite file, for `explain` and the dashboard."""

from jextant_profiler.store.database import open_store, read_store

__all__ = ["open_store", "read_store"]
