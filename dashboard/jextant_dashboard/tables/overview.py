"""The tables of the first page."""

import json

from jextant_analysis.callgraph.result import Algorithm
from jextant_analysis.extant.lattice import VERDICTS
from jextant_dashboard.formats import share
from jextant_dashboard.view import Row, View, rates
from jextant_profiler.morphism import Morphism
from jextant_specializer.storage import last_plan

MOST_DECISIONS = 500
_HOT = "FROM decisions INDEXED BY hot_decisions WHERE plan = ? AND (hot OR kind IS NOT NULL)"


def summary(view: View) -> list[Row]:
    runs = view.guarded_runs
    hits, misses = (sum(run[name] for run in runs) for name in ("hits", "misses"))
    plan = view.row("SELECT * FROM plans ORDER BY id DESC LIMIT 1")
    timed = view.row("SELECT * FROM comparisons ORDER BY id DESC LIMIT 1")
    result = json.loads(timed["result"]) if timed else {}
    # A time says nothing if the two sides did different work.
    speed = result if result.get("same_output") else {}
    is_stale = bool(plan and timed and _is_stale(timed, plan))
    return [
        {
            **rates(runs),
            "hits": hits,
            "misses": misses,
            "guarded_runs": len(runs),
            "profile_match": plan and plan["profile_match"],
            "outcome": result.get("outcome"),
            "speedup": speed.get("speedup"),
            "interval": speed.get("interval"),
            "verdict": speed.get("verdict"),
            "speedup_is_stale": is_stale,
        }
    ]


def morphisms(view: View) -> list[Row]:
    return morphisms_of(view, view.run) if view.run else []


def morphisms_of(view: View, run: Row) -> list[Row]:
    sql = "SELECT morphism, sites, calls FROM morphism_totals WHERE run = ?"
    found = {row["morphism"]: row for row in view.rows(sql, run["id"])}
    rows = [found[kind] for kind in Morphism] if run["sites"] else []
    return [row | {"share": share(row["calls"], run["calls"])} for row in rows]


def call_graphs(view: View) -> list[Row]:
    rows = view.rows(
        "SELECT algorithm, main, methods, edges, monomorphic, proven, observed FROM call_graphs"
    )
    return sorted(rows, key=lambda row: list(Algorithm).index(row["algorithm"]))


def states(view: View) -> list[Row]:
    """The extant states of the last analysis, or else those of the last plan's hot calls."""
    found, origin = view.rows("SELECT * FROM extant_totals"), "analyze"
    if not found:
        sql = f"SELECT state, count(*) sites, total(calls) calls {_HOT} AND state IS NOT NULL"
        found, origin = view.rows(f"{sql} GROUP BY state", last_plan(view.db)), "specialize"
    by_state = {row["state"]: row for row in found}
    sites, calls = (sum(row[name] or 0 for row in found) for name in ("sites", "calls"))
    common = {"origin": origin, "optimistic": any(row.get("optimistic") for row in found)}
    rows = []
    for state in VERDICTS if found else ():
        own = by_state.get(state, {"sites": 0, "calls": 0})
        counts = {"sites": own["sites"], "calls": int(own["calls"] or 0) if calls else None}
        shares = {"site_share": own["sites"] / sites, "call_share": share(own["calls"], calls)}
        rows.append({"state": state.value} | counts | shares | common)
    return rows


def decisions(view: View) -> list[Row]:
    """The last plan's hot calls, the hottest first."""
    columns = 'class, method, descriptor, line, callee, call_index "index"'
    sql = f"SELECT {columns}, calls, state, kind, reason {_HOT} ORDER BY calls DESC LIMIT ?"
    return view.rows(sql, last_plan(view.db), MOST_DECISIONS)


def _is_stale(comparison: Row, plan: Row) -> bool:
    return bool(comparison["created"] < plan["created"] or comparison["output"] != plan["output"])
