"""The SQLite store, where commands leave their results for `explain` and the dashboard."""

from jextant_profiler.store.database import open_store, read_store

__all__ = ["open_store", "read_store"]
