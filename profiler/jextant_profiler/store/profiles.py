"""Keeps profiles in the store, one set of rows for each run."""

import json
from collections.abc import Sequence
from dataclasses import astuple
from pathlib import Path

from sqlite_utils import Database

from jextant_profiler.columns import caller_columns, method_columns
from jextant_profiler.jxp.reader import read_tables
from jextant_profiler.jxp.table_sum import summed
from jextant_profiler.jxp.tables import Header, Tables
from jextant_profiler.jxp.to_objects import build_run
from jextant_profiler.profile import Mode, Run, SiteProfile
from jextant_profiler.store.guards import insert_guards
from jextant_profiler.store.rows import insert
from jextant_profiler.store.site_lists import forget_site_names, list_sites

# For the column `runs.schema`.
_RUN_SCHEMA = 6


def import_profiles(db: Database, paths: Sequence[Path]) -> int:
    """Stores the runs in the files, and returns how many were new or newer."""
    return sum(import_run(db, path, *run) for path in paths for run in read_tables(path))


def import_run(db: Database, path: Path, header: Header, tables: Tables) -> bool:
    """Stores a run that was read from `path`, and returns whether it was new or newer.

    A run counts once, whichever files hold it: a later save replaces an earlier one. One that
    has only the JIT's verdicts is left out: those are stored with a plan.
    """
    stored = db.execute("SELECT saved FROM runs WHERE id = ?", [header.id]).fetchone()
    if header.modes == {Mode.JIT} or (stored and stored[0] >= header.saved):
        return False
    forget_site_names(db, header.id)
    db.execute("DELETE FROM runs WHERE id = ?", [header.id])
    _insert_run(db, build_run(header, summed([tables])), path)
    return True


def _insert_run(db: Database, run: Run, path: Path) -> None:
    times = (run.started, run.saved)
    kind = (run.exact, run.runs, json.dumps(sorted(run.modes)), run.partial)
    insert(db, "runs", run.id, str(path.absolute()), run.label, *times, *kind, _RUN_SCHEMA)
    for loaded in run.profile.classes:
        insert(db, "classes", run.id, loaded.name, loaded.content_hash, loaded.source)
    for load in run.profile.loads:
        insert(db, "loads", run.id, *astuple(load))
    sites = []
    for method in run.profile.methods:
        counts = (method.code_hash, method.calls, method.complete)
        method_id = insert(db, "methods", None, run.id, *method_columns(method.method), *counts)
        sites += [(_insert_site(db, method_id, entry), entry) for entry in method.sites]
        for loop in method.loops:
            insert(db, "loops", method_id, *astuple(loop))
    for each in run.profile.reached:
        what = (each.way, each.class_name, *method_columns(each.method)[1:])
        insert(db, "reached", run.id, *what, *caller_columns(each.origin), each.calls)
    insert_guards(db, run)
    list_sites(db, run, sites)


def _insert_site(db: Database, method_id: int | None, entry: SiteProfile) -> int | None:
    call = (entry.site.index, entry.site.callee, entry.site.line, entry.site.source_file)
    site_id = insert(db, "sites", None, method_id, *call, entry.calls, entry.descriptor)
    for each in entry.receivers:
        insert(
            db, "receivers", site_id, each.name, each.kind, each.calls, each.target, each.visible
        )
    for context in entry.contexts:
        under = (context.this_class, *caller_columns(context.caller))
        insert(db, "contexts", site_id, *under, context.receiver, context.calls)
    return site_id
