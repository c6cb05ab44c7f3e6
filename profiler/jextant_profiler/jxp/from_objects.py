"""Lays out the objects of `jextant_profiler.profile` as tables, in which a key may repeat."""

from dataclasses import astuple

import numpy as np

from jextant_profiler.columns import caller_columns, method_columns, site_columns
from jextant_profiler.jxp import layout
from jextant_profiler.jxp.tables import Header, Tables
from jextant_profiler.profile import (
    GuardProfile,
    MethodProfile,
    Mode,
    Profile,
    Reached,
    Run,
    SiteProfile,
    TimedMethod,
)

_Value = str | int | None


def header_of(run: Run) -> Header:
    modes = run.modes or {Mode.EXACT if run.exact else Mode.SAMPLED}
    flags = sum(layout.MODE_FLAGS[mode] for mode in modes) + run.partial * layout.PARTIAL_FLAG
    return Header(run.id, run.label, run.started, run.saved, run.exact, run.runs, flags)


def flatten(profile: Profile) -> Tables:
    rows = _Rows()
    for loaded in profile.classes:
        rows.add(
            layout.CLASSES, loaded.name, loaded.source, loaded.content_hash, loaded.transformed
        )
    for entry in profile.methods:
        _add_method(rows, entry)
    for method in profile.unprobed:
        rows.add(layout.METHODS, *method_columns(method), None, 0, 0, layout.NO_PROBES)
    for load in profile.loads:
        rows.add(layout.LOADS, *astuple(load))
    for reached in profile.reached:
        _add_reached(rows, reached)
    for guard in profile.guards:
        _add_guard(rows, guard)
    for watched in profile.watched:
        row = rows.add(layout.WATCHED, *site_columns(watched.site), watched.plan, watched.calls)
        for each in watched.strangers:
            rows.add(layout.UNPROFILED, row, each.name, each.overrides, each.calls)
    for timed in profile.timed:
        _add_timed(rows, timed)
    return rows.tables()


class _Rows:
    def __init__(self) -> None:
        self._numbers: dict[str | None, int] = {None: 0}
        self._rows: dict[layout.TableLayout, list[list[int]]] = {
            table: [] for table in layout.TABLES
        }

    def add(self, table: layout.TableLayout, *values: _Value) -> int:
        """Takes the values in the order of the layout, and returns the row's number."""
        self._rows[table].append(list(map(self._number, table.columns, values)))
        return len(self._rows[table]) - 1

    def tables(self) -> Tables:
        columns = {}
        for table, rows in self._rows.items():
            grid = np.array(rows, np.int64).reshape(len(rows), len(table.columns))
            columns[table] = {column.name: grid[:, n] for n, column in enumerate(table.columns)}
        return Tables(list(self._numbers), columns)

    def _number(self, column: layout.Column, value: _Value) -> int:
        if column.choices:
            return column.choices.index(value)
        if isinstance(value, str):
            return self._numbers.setdefault(value, len(self._numbers))
        # A column that can be -1 has that for none, and the others have 0.
        return (-1 if column.least == -1 else 0) if value is None else value


def _add_method(rows: _Rows, entry: MethodProfile) -> None:
    source_file = max(filter(None, (each.site.source_file for each in entry.sites)), default=None)
    probes = layout.ALL_PROBES if entry.complete else layout.SOME_PROBES
    facts = (source_file, entry.code_hash, entry.calls, probes)
    row = rows.add(layout.METHODS, *method_columns(entry.method), *facts)
    for site in entry.sites:
        _add_site(rows, row, site)
    for loop in entry.loops:
        rows.add(layout.LOOPS, row, *astuple(loop))
    for test in entry.type_tests:
        for each in test.seen:
            seen = (each.name, each.kind, each.visible, each.calls)
            rows.add(layout.TYPE_TESTS, row, test.is_cast, test.type_name, *seen)


def _add_site(rows: _Rows, method: int, entry: SiteProfile) -> None:
    place = (entry.site.index, entry.site.callee, entry.site.line)
    row = rows.add(layout.SITES, method, *place, entry.calls, entry.descriptor)
    for each in entry.receivers:
        rows.add(layout.RECEIVERS, row, each.name, each.target, each.kind, each.visible, each.calls)
    for context in entry.contexts:
        under = (context.this_class, *caller_columns(context.caller))
        rows.add(layout.CONTEXTS, row, *under, context.receiver, context.calls)


def _add_reached(rows: _Rows, reached: Reached) -> None:
    *method, code_hash, index, line = caller_columns(reached.origin)
    row = None
    if reached.origin:
        row = rows.add(layout.METHODS, *method, None, code_hash, 0, layout.ALL_PROBES)
    what = (reached.way, reached.class_name, *method_columns(reached.method)[1:])
    rows.add(layout.REACHED, row, index, line, *what, reached.calls)


def _add_guard(rows: _Rows, guard: GuardProfile) -> None:
    facts = (guard.plan, guard.kind, layout.TESTED_SEPARATOR.join(guard.tested))
    counts = (guard.hits, guard.misses, guard.expected_hits)
    row = rows.add(layout.GUARDS, *site_columns(guard.site), *facts, *counts)
    for miss in guard.missed:
        rows.add(layout.MISSES, row, miss.name, miss.standing, miss.count)
    for span in guard.history:
        rows.add(layout.SPANS, row, span.start, span.length, span.hits, span.misses)


def _add_timed(rows: _Rows, entry: TimedMethod) -> None:
    source_file = max(filter(None, (each.site.source_file for each in entry.calls)), default=None)
    facts = (source_file, entry.code_hash, 0, layout.ALL_PROBES)
    method = rows.add(layout.METHODS, *method_columns(entry.method), *facts)
    timed = rows.add(layout.TIMES, method, entry.samples)
    for call in entry.calls:
        place = (call.site.index, call.site.callee, call.site.line)
        row = rows.add(layout.TIMED_CALLS, timed, *place, call.samples)
        for each in call.verdicts:
            rows.add(layout.VERDICTS, row, *astuple(each))
