"""The list of runs, and two of them side by side."""

from collections import defaultdict

from jextant_dashboard.formats import share
from jextant_dashboard.tables import sites
from jextant_dashboard.tables.overview import morphisms_of
from jextant_dashboard.view import SITE_KEY, Row, View

MOST_RUNS = 1000
COMPARED = 100
_SITE_FIELDS = (*SITE_KEY, "line", "callee")


def runs(view: View) -> list[Row]:
    return list(map(_public, view.runs(limit=MOST_RUNS)))


def guarded(view: View) -> list[Row]:
    """The runs whose guards are summed, first those farthest below their plan."""
    rows = map(_public, view.guarded_runs)
    return sorted(rows, key=lambda run: (run["hit_rate"] or 0) - (run["expected_hit_rate"] or 0))


def pair(view: View) -> list[Row]:
    return [
        _public(run)
        | {"shares": {row["morphism"]: row["share"] for row in morphisms_of(view, run)}}
        for run in _chosen(view)
    ]


def changes(view: View) -> list[Row]:
    """Each run's hottest sites, first those where the two differ most.

    A site's `change` is half the summed difference of its receivers' shares of all calls, so the
    changes of all sites come to between 0 and 1.
    """
    chosen = _chosen(view)
    if not chosen or not all(run["sites"] for run in chosen):
        return []
    hottest = (
        row
        for run in chosen
        for row in sites.by_ids(
            view, [run["first_site"] + n for n in range(min(COMPARED, run["sites"]))]
        )
    )
    rows = []
    for place, named in {tuple(row[name] for name in SITE_KEY): row for row in hottest}.items():
        (left, one), (right, other) = (_side(view, run, place, named["callee"]) for run in chosen)
        change = sum(abs(one.get(n, 0) - other.get(n, 0)) for n in one | other) / 2
        own = {name: named[name] for name in _SITE_FIELDS}
        new = [name for name in other if name not in one] if left else []
        rows.append(own | {"change": change, "a": left, "b": right, "new_receivers": new})
    return sorted(rows, key=lambda row: -row["change"])


def _chosen(view: View) -> list[Row]:
    """The runs `a` and `b`, or none. By default the latest two, preferring those with calls."""
    a, b = view.named_run("a"), view.named_run("b")
    latest = view.runs("t.sites > 0", limit=2)
    latest = latest if len(latest) == 2 else view.runs(limit=2)
    b = b or next((run for run in latest if run != a), None)
    a = a or next((run for run in latest if run != b), None)
    return [a, b] if a and b else []


def _side(
    view: View, run: Row, place: tuple[object, ...], callee: str
) -> tuple[Row | None, dict[str, float]]:
    site, shares = sites.by_place(view, run, place), defaultdict[str, float](float)
    if site is None or site["callee"] != callee:
        return None, shares
    sql = "SELECT name, calls FROM receivers WHERE site = ? ORDER BY calls DESC"
    for row in view.rows(sql, site["site"]):
        shares[row["name"]] += share(row["calls"], run["calls"]) or 0
    shown = sites.public(site, run)
    return {name: shown[name] for name in shown if name not in _SITE_FIELDS}, shares


def _public(run: Row) -> Row:
    shown = {
        name: value for name, value in run.items() if name not in ("id", "first_site", "label")
    }
    return {"run": run["run"], "sessionid": run["label"]} | shown
