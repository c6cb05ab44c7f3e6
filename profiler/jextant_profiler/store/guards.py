"""Stores a run's guard counts and watched sites, and reads them back for `monitoring.assess`."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import astuple

from sqlite_utils import Database

from jextant_profiler.columns import site_columns, site_of
from jextant_profiler.monitoring.assessment import monitored, timeline
from jextant_profiler.profile import (
    ClassKind,
    ClassLoad,
    GuardProfile,
    Miss,
    Mode,
    Run,
    Span,
    Standing,
    UnprofiledReceiver,
    WatchedSite,
)
from jextant_profiler.store.rows import capped, insert, storable


def insert_guards(db: Database, run: Run) -> None:
    guards, watched = run.profile.guards, run.profile.watched
    for guard in guards:
        what = (guard.plan, guard.kind, json.dumps(guard.tested))
        counts = (guard.hits, guard.misses, guard.expected_hits, _packed(guard.missed))
        insert(db, "guards", run.id, *site_columns(guard.site), *what, *counts)
    for each in watched:
        facts = (each.plan, each.calls, _packed(each.strangers))
        insert(db, "watched", run.id, *site_columns(each.site), *facts)
    if guards or watched:
        plan = max(guards, key=lambda g: g.hits + g.misses).plan if guards else watched[0].plan
        hits, misses = sum(g.hits for g in guards), sum(g.misses for g in guards)
        totals = map(capped, (hits, misses, sum(g.expected_hits for g in guards)))
        spans = _packed(timeline(span for guard in guards for span in guard.history))
        insert(db, "guard_totals", run.id, plan, *totals, spans)


def stored_timeline(db: Database, runs: Iterable[int]) -> list[Span]:
    """The timeline of all the runs' guards together. Each guard's own history is not kept."""
    sql = "SELECT timeline FROM guard_totals WHERE run = ?"
    packed = (text for run in runs for (text,) in db.execute(sql, [run]))
    return timeline(Span(*span) for text in packed for span in json.loads(text))


def monitored_run(db: Database, run: int) -> Run:
    """A stored run with only its guards, its watched sites and their classes' loads."""
    guards, watched = _guards(db, run), _watched(db, run)
    profile = monitored(guards, watched, lambda name: _loads(db, run, name))
    label, started, saved, exact, runs, modes, partial = db.execute(
        "SELECT label, started, saved, exact, runs, modes, partial FROM runs WHERE id = ?", [run]
    ).fetchone()
    known = frozenset(map(Mode, json.loads(modes)))
    return Run(run, label, started, saved, bool(exact), profile, runs, known, bool(partial))


def _packed(items: Iterable[Miss | UnprofiledReceiver | Span]) -> str:
    return json.dumps([astuple(each) for each in items])


def _guards(db: Database, run: int) -> Iterator[GuardProfile]:
    rows = db.execute("SELECT * FROM guards WHERE run = ?", [run])
    for _, *site, plan, kind, tested, hits, misses, expected, packed in rows:
        what = (site_of(site), plan, kind, tuple(json.loads(tested)))
        missed = (Miss(name, Standing(standing), n) for name, standing, n in json.loads(packed))
        yield GuardProfile(*what, hits, misses, tuple(missed), expected_hits=expected)


def _watched(db: Database, run: int) -> Iterator[WatchedSite]:
    for _, *site, plan, calls, packed in db.execute("SELECT * FROM watched WHERE run = ?", [run]):
        unprofiled = tuple(UnprofiledReceiver(*each) for each in json.loads(packed))
        yield WatchedSite(site_of(site), plan, calls, unprofiled)


def _loads(db: Database, run: int, name: str) -> Iterator[ClassLoad]:
    for kind, *facts in db.execute(
        "SELECT kind, loader, source, first_load, last_load, loads FROM loads"
        " WHERE run = ? AND name = ?",
        [run, storable(name)],
    ):
        yield ClassLoad(name, ClassKind(kind), *facts)
