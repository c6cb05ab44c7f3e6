"""The tables of one site. Each of the run, the analysis and the plan may lack it."""

from collections import Counter
from dataclasses import astuple

from jextant_dashboard.formats import share
from jextant_dashboard.tables import sites
from jextant_dashboard.view import SITE_KEY, Row, View
from jextant_profiler.store.rows import storable
from jextant_specializer import storage
from jextant_specializer.remarks import Decision

_MOST_CONTEXTS = 200


def facts(view: View) -> list[Row]:
    """One row, or none if nothing in the store knows the site."""
    profiled, decision, place = _profiled(view), _decision(view), _place(view)
    analyzed = view.row(
        "SELECT line, callee, state, proof, category, optimistic FROM extant_states"
        " WHERE class = ? AND method = ? AND descriptor = ? AND call_index = ?",
        *place,
    )
    guard, drift = (
        next((row for row in view.monitored.get(name, ()) if _is_at(row, place)), None)
        for name in ("guards", "drift")
    )
    decided = decision and {"kind": None, "hot": decision.hot} | decision.to_json()
    known = profiled or decided or guard or drift or analyzed
    if known is None:
        return []
    # In another build of the method, the same index may be another call.
    analyzed, decided = (
        each if each and each["callee"] == known["callee"] else None for each in (analyzed, decided)
    )
    row: Row = dict(zip(SITE_KEY, place, strict=True))
    row |= {"line": known["line"], "callee": known["callee"]}
    row |= {
        "profile": sites.public(profiled, view.run) if profiled and view.run else None,
        "state": (analyzed or decided or {}).get("state"),
        "proof": analyzed and analyzed["proof"],
        "optimistic": bool(analyzed and analyzed["optimistic"]),
    }
    return [row | {"decision": decided, "guard": guard, "drift": drift}]


def receivers(view: View) -> list[Row]:
    if (site := _profiled(view)) is None:
        return []
    decision = _decision(view)
    tested = set(map(storable, decision.tested)) if decision else set()
    rows = view.rows(
        "SELECT name class, kind, target, calls FROM receivers WHERE site = ?"
        " ORDER BY calls DESC, name",
        site["site"],
    )
    return [
        row | {"share": share(row["calls"], site["calls"]), "tested": row["class"] in tested}
        for row in rows
    ]


def targets(view: View) -> list[Row]:
    calls, shares, classes = Counter[str](), Counter[str](), Counter[str]()
    for each in receivers(view):
        if (name := each["target"]) is not None:
            calls[name] += each["calls"]
            shares[name] += each["share"] or 0
            classes[name] += 1
    return [
        {"class": name, "receivers": classes[name], "calls": total, "share": min(shares[name], 1)}
        for name, total in calls.most_common()
    ]


def contexts(view: View) -> list[Row]:
    """The site's calling contexts. A share is one of the samples, not of the site's calls."""
    site = _profiled(view)
    sql = "SELECT * FROM contexts WHERE site = ? ORDER BY calls DESC"
    rows = view.rows(sql, site["site"]) if site else []
    total = sum(row["calls"] for row in rows)
    return [
        {"caller": _caller(row), "this": row["this_class"], "receiver": row["receiver"]}
        | {"calls": row["calls"], "share": share(row["calls"], total)}
        for row in rows[:_MOST_CONTEXTS]
    ]


def code(view: View) -> list[Row]:
    """The methods that hold the site's rewrite or its tests, as `explain` shows them."""
    decision, plan = _decision(view), storage.last_plan(view.db)
    if decision is None or plan is None:
        return []
    methods = [decision.site.method] * bool(decision.kind) + [p.method for p in decision.places]
    return [
        change.method.to_json() | {"before": change.before, "after": change.after}
        for method in dict.fromkeys(methods)
        for change in storage.changes_of(view.db, plan, method)
    ]


def _place(view: View) -> tuple[object, ...]:
    method, index = view.place
    return (*astuple(method), index)


def _is_at(row: Row, place: tuple[object, ...]) -> bool:
    return tuple(row[name] for name in SITE_KEY) == place


def _profiled(view: View) -> Row | None:
    place = _place(view)
    return view.run and sites.by_place(view, view.run, place)


def _decision(view: View) -> Decision | None:
    (method, index), plan = view.place, storage.last_plan(view.db)
    if plan is None:
        return None
    found = storage.decisions_in(view.db, plan, method.class_name, method.name)
    return next((d for d in found if (d.site.method, d.site.index) == (method, index)), None)


def _caller(row: Row) -> Row | None:
    if row["caller_class"] is None:
        return None
    names = {"method": "name"} | {name: name for name in ("class", "descriptor", "line", "index")}
    return {name: row[f"caller_{column}"] for name, column in names.items()}
