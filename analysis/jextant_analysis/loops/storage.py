"""Keeps the last verdicts on loops in the store."""

import json

from sqlite_utils import Database

from jextant_analysis.loops.hotness import Loops
from jextant_profiler.store.rows import insert


def save_loops(db: Database, result: Loops) -> None:
    db.execute("DELETE FROM loop_verdicts")
    for place, loop in enumerate(result.loops, 1):
        verdict = (loop.finding.value, loop.exception_free)
        insert(db, "loop_verdicts", place, *verdict, json.dumps(loop.to_json()))
