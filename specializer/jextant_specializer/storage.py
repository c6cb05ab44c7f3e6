"""Keeps plans and comparisons in the store."""

import json
import time
from dataclasses import astuple
from pathlib import Path
from typing import Any

from sqlite_utils import Database

from jextant_analysis.extant import ExtantState
from jextant_bytecode.names import Method, Site
from jextant_profiler.columns import site_columns
from jextant_profiler.store.rows import insert
from jextant_specializer.compare import Comparison
from jextant_specializer.remarks import (
    Decision,
    GuardPlace,
    Kind,
    LoadKind,
    RemovedLoad,
    TypeDecision,
)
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
        method = (change.method.class_name, change.method.name, change.method.descriptor)
        insert(db, "changes", plan, *method, change.before, change.after)
    for load in result.loads:
        what = (load.line, load.field, load.kind, load.reason)
        insert(db, "removed_loads", plan, *astuple(load.method), *what)
    for test in result.type_tests:
        which = (*astuple(test.method), test.line, test.is_cast, test.interface)
        insert(db, "type_tests", plan, *which, test.runs, test.reason, json.dumps(test.known))


def save_comparison(db: Database, folder: Path, comparison: Comparison) -> None:
    result = json.dumps(comparison.to_json())
    insert(db, "comparisons", None, _now(), str(folder.absolute()), result)


def last_plan(db: Database) -> int | None:
    (plan,) = db.execute("SELECT max(id) FROM plans").fetchone()
    return None if plan is None else int(plan)


def methods_of(db: Database, plan: int) -> list[tuple[str, str]]:
    """The class and name of each method that has a decision, or has lost a load."""
    tables = ("decisions", "removed_loads", "type_tests")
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


def loads_in(db: Database, plan: int, class_name: str, name: str) -> list[RemovedLoad]:
    rows = db.execute(
        "SELECT descriptor, line, field, kind, reason FROM removed_loads"
        " WHERE plan = ? AND class = ? AND method = ? ORDER BY descriptor, line, rowid",
        [plan, class_name, name],
    )
    return [
        RemovedLoad(Method(class_name, name, descriptor), line, field, LoadKind(kind), reason)
        for descriptor, line, field, kind, reason in rows
    ]


def type_tests_in(db: Database, plan: int, class_name: str, name: str) -> list[TypeDecision]:
    rows = db.execute(
        "SELECT descriptor, line, is_cast, interface, runs, reason, known FROM type_tests"
        " WHERE plan = ? AND class = ? AND method = ? ORDER BY descriptor, line, rowid",
        [plan, class_name, name],
    )
    return [
        TypeDecision(
            Method(class_name, name, descriptor),
            line,
            bool(is_cast),
            interface,
            runs,
            reason,
            tuple(json.loads(known)),
        )
        for descriptor, line, is_cast, interface, runs, reason, known in rows
    ]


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
