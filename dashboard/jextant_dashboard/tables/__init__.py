"""Computes each table of the pages. The names are public: they are the routes under `/api/`."""

from collections.abc import Callable
from functools import partial

from jextant_dashboard.tables import guards, loops, overview, runs, site, sites
from jextant_dashboard.view import Row, View

TABLES: dict[str, Callable[[View], list[Row]]] = {
    "summary": overview.summary,
    "morphisms": overview.morphisms,
    "call-graphs": overview.call_graphs,
    "states": overview.states,
    "decisions": overview.decisions,
    "sites": lambda view: sites.page(view).rows,
    "site": site.facts,
    "receivers": site.receivers,
    "targets": site.targets,
    "contexts": site.contexts,
    "code": site.code,
    "guards": partial(guards.monitored, "guards"),
    "timeline": guards.timeline,
    "classes": partial(guards.monitored, "classes"),
    "drift": partial(guards.monitored, "drift"),
    "advice": guards.advice,
    "loads": guards.loads,
    "guarded-runs": runs.guarded,
    "loop-totals": loops.totals,
    "loops": loops.loops,
    "runs": runs.runs,
    "pair": runs.pair,
    "changes": runs.changes,
}
