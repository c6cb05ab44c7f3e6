"""Keeps the last result of each analysis in the store."""

import json
import time
from dataclasses import astuple

from sqlite_utils import Database

from jextant_analysis.callgraph.result import CallGraph
from jextant_analysis.effects.result import Effects
from jextant_analysis.extant.result import Analysis
from jextant_analysis.loops.result import Loops
from jextant_profiler.columns import site_columns
from jextant_profiler.store.rows import insert, storable
from jextant_profiler.store.schema import TOTAL_EXTANT_STATES


def save_analysis(db: Database, analysis: Analysis) -> None:
    db.execute("DELETE FROM extant_states")
    for each in analysis.sites:
        verdict = (each.state.value, len(each.targets), each.category.value)
        basis = (each.proof and each.proof.value, each.calls, analysis.optimistic)
        insert(db, "extant_states", *site_columns(each.site), *verdict, *basis)
    db.execute("DELETE FROM extant_totals")
    db.execute(TOTAL_EXTANT_STATES)


def save_measurements(db: Database, graph: CallGraph) -> None:
    """Keeps one row for each algorithm. Those of another baseline cannot be compared, and go."""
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


def save_effects(db: Database, result: Effects) -> None:
    db.execute("DELETE FROM load_verdicts")
    db.execute("DELETE FROM site_effects")
    for load in result.loads:
        method = (load.method.class_name, load.method.name, load.method.descriptor)
        verdict = (load.redundant, load.status, load.reason)
        insert(db, "load_verdicts", *method, load.line, load.field, *verdict)
    for each in result.sites:
        listed = each.listed(in_full=result.method is not None)
        modifies = (json.dumps(listed), len(each.modifies) - len(listed))
        insert(db, "site_effects", *site_columns(each.site), *modifies, each.complete)


def save_loops(db: Database, result: Loops) -> None:
    db.execute("DELETE FROM loop_verdicts")
    for place, loop in enumerate(result.loops, 1):
        verdict = (loop.finding.value, loop.exception_free)
        insert(db, "loop_verdicts", place, *verdict, json.dumps(loop.to_json()))
