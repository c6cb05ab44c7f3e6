"""The tables of the guards' page. Their rows are those of `jextant monitor --json`."""

from dataclasses import asdict

from jextant_dashboard.view import Row, View
from jextant_profiler.monitoring import hit_rate
from jextant_profiler.store.guards import stored_timeline

MOST_LOADS = 200


def monitored(name: str, view: View) -> list[Row]:
    return list(view.monitored.get(name, ()))


def timeline(view: View) -> list[Row]:
    spans = stored_timeline(view.db, (run["id"] for run in view.guarded_runs))
    return [asdict(span) | {"hit_rate": hit_rate(span.hits, span.misses)} for span in spans]


def advice(view: View) -> list[Row]:
    return [{"text": line} for line in view.monitored.get("advice", ())]


def loads(view: View) -> list[Row]:
    """The classes that the summed runs loaded last, whether or not they cause misses."""
    sql = """SELECT name class, kind, loader, source, first_load loaded FROM loads
        WHERE run = ? AND first_load IS NOT NULL ORDER BY first_load DESC LIMIT ?"""
    rows = [row for run in view.guarded_runs for row in view.rows(sql, run["id"], MOST_LOADS)]
    return sorted(rows, key=lambda row: -row["loaded"])[:MOST_LOADS]
