"""Keeps plans and comparisons in the store."""

import json
import time
from dataclasses import asdict, astuple
from pathlib import Path
from typing import Any

import msgspec
from sqlite_utils import Database

from jextant_analysis.extant import ExtantState
from jextant_bytecode.names import Method, Site
from jextant_profiler.columns import site_columns
from jextant_profiler.store.rows import insert
from jextant_specializer.compare import Comparison
from jextant_specializer.passes import REMARK_TYPES
from jextant_specializer.remarks import Decision, GuardPlace, Kind, Remark
from jextant_specializer.result import CodeChange, Specialization


def save_plan(db: Database, result: Specialization) -> None:
    facts = (str(result.output.absolute()), result.settings.target.value, result.profile_match)
    plan = insert(db, "plans", None, _now(), *facts)
    for each in result.decisions:
        seen = (each.calls, each.hot, json.dumps(each.receivers))
        outcome = (each.reason, each.kind, json.dumps(each.tested), each.state)
        details = (each.boundary, [astuple(place) for place in each.places], each.notes)
        row = (*site_columns(each.site), *seen, *outcome, *map(json.dumps, details))
        insert(db, "decisions", plan, *row)
    for change in result.changes:
        insert(db, "changes", plan, *astuple(change.method), change.before, change.after)
    for remark in result.others:
        own = asdict(remark)
        method, line, reason = own.pop("method"), own.pop("line"), own.pop("reason")
        insert(db, "remarks", plan, remark.topic, *method.values(), line, reason, json.dumps(own))


def save_comparison(db: Database, folder: Path, comparison: Comparison) -> None:
    result = json.dumps(comparison.to_json())
    insert(db, "comparisons", None, _now(), str(folder.absolute()), result)


def last_plan(db: Database) -> int | None:
    (plan,) = db.execute("SELECT max(id) FROM plans").fetchone()
    return None if plan is None else int(plan)


def methods_of(db: Database, plan: int) -> list[tuple[str, str]]:
    """The class and name of each method that has a remark."""
    tables = ("decisions", "remarks")
    query = " UNION ".join(f"SELECT class, method FROM {each} WHERE plan = ?" for each in tables)
    return list(db.execute(f"{query} ORDER BY class, method", [plan] * len(tables)).fetchall())


def decisions_in(db: Database, plan: int, class_name: str, name: str) -> list[Decision]:
    rows = db.query(
        "SELECT * FROM decisions WHERE plan = ? AND class = ? AND method = ?"
        " ORDER BY descriptor, call_index",
        [plan, class_name, name],
    )
    return [
        Decision(
            site=Site(
                Method(class_name, name, row["descriptor"]),
                *(row[column] for column in ("call_index", "callee", "line", "source_file")),
            ),
            calls=row["calls"],
            hot=bool(row["hot"]),
            receivers=tuple((name, calls) for name, calls in json.loads(row["receivers"])),
            reason=row["reason"],
            kind=row["kind"] and Kind(row["kind"]),
            tested=tuple(json.loads(row["tested"])),
            state=row["state"] and ExtantState(row["state"]),
            boundary=tuple(json.loads(row["boundary"])),
            places=tuple(_place(*each) for each in json.loads(row["places"])),
            notes=tuple(json.loads(row["notes"])),
        )
        for row in rows
    ]


def remarks_in(db: Database, plan: int, class_name: str, name: str) -> list[Remark]:
    found: list[Remark] = [*decisions_in(db, plan, class_name, name)]
    for topic, descriptor, line, reason, details in db.execute(
        "SELECT topic, descriptor, line, reason, details FROM remarks"
        " WHERE plan = ? AND class = ? AND method = ? ORDER BY descriptor, line, rowid",
        [plan, class_name, name],
    ):
        common = {"method": Method(class_name, name, descriptor), "line": line, "reason": reason}
        found.append(msgspec.convert(json.loads(details) | common, REMARK_TYPES[topic]))
    return found


def changes_of(db: Database, plan: int, method: Method) -> list[CodeChange]:
    rows = db.execute(
        "SELECT code_before, code_after FROM changes"
        " WHERE plan = ? AND class = ? AND method = ? AND descriptor = ?",
        [plan, *astuple(method)],
    )
    return [CodeChange(method, before, after) for before, after in rows]


def _place(
    method: list[str], line: int | None, how: str, is_test: bool, covers: list[list[Any]]
) -> GuardPlace:
    sites = tuple(Site(Method(*own), *rest) for own, *rest in covers)
    return GuardPlace(Method(*method), line, how, is_test, sites)


def _now() -> int:
    return time.time_ns() // 1_000_000
