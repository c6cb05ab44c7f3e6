"""The last verdicts on loops, in the order that `jextant loops` gave them."""

import json

from jextant_analysis.loops.result import Finding
from jextant_dashboard.view import Row, View


def totals(view: View) -> list[Row]:
    sql = "SELECT finding, count(*) loops, sum(exception_free) exception_free FROM loop_verdicts"
    found = {row["finding"]: row for row in view.rows(f"{sql} GROUP BY finding")}
    return [found[each] for each in Finding if each in found]


def loops(view: View) -> list[Row]:
    """One page of verdicts, which begins `after` a rank."""
    finding = view.choice("finding", list(Finding))
    scope, values = ("finding = ?", [finding]) if finding else ("1", [])
    rows = view.rows(
        f"SELECT rank, verdict FROM loop_verdicts WHERE {scope} AND rank > ? ORDER BY rank LIMIT ?",
        *values,
        view.number("after") or 0,
        view.page_size,
    )
    return [{"rank": row["rank"]} | json.loads(row["verdict"]) for row in rows]
