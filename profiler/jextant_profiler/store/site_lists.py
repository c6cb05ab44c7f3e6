"""Ranks, indexes and sums the sites of a stored run, for the dashboard."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from sqlite_utils import Database

from jextant_bytecode.names import Site
from jextant_profiler.morphism import Morphism, calls_by_morphism, morphism, targets
from jextant_profiler.profile import Run, SiteProfile
from jextant_profiler.store.rows import capped, insert, storable
from jextant_profiler.store.schema import SITE_ORDERS

_KEYS: dict[str, Callable[[SiteProfile], Any]] = {
    "calls": lambda entry: -entry.calls,
    "site": lambda entry: (entry.site.method, entry.site.index),
    "callee": lambda entry: entry.site.callee,
    "classes": lambda entry: -len(entry.receivers),
    "targets": lambda entry: -len(targets(entry)),
}


def list_sites(db: Database, run: Run, stored: Iterable[tuple[int | None, SiteProfile]]) -> None:
    """`stored` has each of the run's sites, after the id of its row in `sites`."""
    hottest = sorted(stored, key=lambda pair: (-pair[1].calls, _KEYS["site"](pair[1])))
    sites = [entry for _, entry in hottest]
    (first,) = db.execute("SELECT coalesce(max(id), 0) + 1 FROM site_lists").fetchone()
    ranks = [_ranks(sites, _KEYS[order]) for order in SITE_ORDERS]
    for n, (site_id, entry) in enumerate(hottest):
        seen = entry.receivers
        top = (seen[0].name, seen[0].calls) if seen else (None, None)
        facts = (site_id, morphism(entry), len(seen), len(targets(entry)))
        insert(db, "site_lists", first + n, run.id, *facts, *top, *(each[n] for each in ranks))
    db.conn.executemany(
        "INSERT OR REPLACE INTO site_names (rowid, name, morphism) VALUES (?, ?, ?)",
        ((first + n, _search_text(entry.site), morphism(entry)) for n, entry in enumerate(sites)),
    )
    _insert_totals(db, run, sites, first)


def forget_site_names(db: Database, run: int) -> None:
    """A virtual table has no foreign keys, so its rows do not go with their run."""
    span = "SELECT first_site, first_site + sites - 1 FROM run_totals WHERE run = ?"
    for first, last in db.execute(span, [run]).fetchall():
        db.execute("DELETE FROM site_names WHERE rowid BETWEEN ? AND ?", [first, last])


def _ranks(sites: Sequence[SiteProfile], key: Callable[[SiteProfile], Any]) -> dict[int, int]:
    """Maps positions to ranks. The sort is stable, so the hotter of two equals stays ahead."""
    order = sorted(range(len(sites)), key=lambda n: key(sites[n]))
    return {n: rank for rank, n in enumerate(order, start=1)}


def _search_text(site: Site) -> str:
    line = "" if site.line is None else f":{site.line}"
    # The index would end the text at a NUL.
    return storable(f"{site.method}{line} {site.callee}".replace("\0", " "))


def _insert_totals(db: Database, run: Run, sites: Sequence[SiteProfile], first: int) -> None:
    counts, calls = Counter(map(morphism, sites)), calls_by_morphism(sites)
    for kind in Morphism:
        insert(db, "morphism_totals", run.id, kind, counts[kind], capped(calls[kind]))
    methods = len(run.profile.methods)
    insert(db, "run_totals", run.id, methods, len(sites), capped(calls.total()), first)
