"""Keeps each algorithm's last measurement of one program in the store."""

import json
import time
from dataclasses import astuple

from sqlite_utils import Database

from jextant_analysis.callgraph.result import CallGraph
from jextant_profiler.store.rows import insert, storable


def save_measurements(db: Database, graph: CallGraph) -> None:
    """Deletes the rows of another baseline, since they cannot be compared with the new ones."""
    cha = graph.measurements[0]
    baseline = json.dumps([storable(graph.main), astuple(cha.program), graph.observed])
    db.execute("DELETE FROM call_graphs WHERE baseline != ?", [baseline])
    for each in graph.measurements:
        key = [each.algorithm.value]
        earlier = db.execute("SELECT proven FROM call_graphs WHERE algorithm = ?", key).fetchone()
        db.execute("DELETE FROM call_graphs WHERE algorithm = ?", key)
        proven = earlier[0] if earlier and each.proven is None else each.proven
        now = time.time_ns() // 1_000_000
        sizes = astuple(each.program) + astuple(each.inputs)
        shares = (each.monomorphic, proven, graph.observed)
        insert(db, "call_graphs", *key, graph.main, baseline, now, *sizes, *shares)
