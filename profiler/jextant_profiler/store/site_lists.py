"""Ranks, indexes and sums the sites of a stored run, for the dashboard."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from sqlite_utils import Database

from jextant_bytecode.names import Method, Site
from jextant_profiler.morphism import Morphism, morphism, targets
from jextant_profiler.profile import ClassKind, Receiver, SiteProfile
from jextant_profiler.store.rows import capped, insert
from jextant_profiler.store.summary_schema import SITE_ORDERS


class _Listed(NamedTuple):
    id: int
    profile: SiteProfile
    morphism: Morphism
    targets: int


_KEYS: dict[str, Callable[[_Listed], Any]] = {
    "calls": lambda each: -each.profile.calls,
    "site": lambda each: _place(each.profile.site),
    "callee": lambda each: each.profile.site.callee,
    "classes": lambda each: -len(each.profile.receivers),
    "targets": lambda each: -each.targets,
}


def list_sites(db: Database, run: int) -> None:
    by_place = sorted(_sites_of(db, run), key=_KEYS["site"])
    sites = sorted(by_place, key=_KEYS["calls"])
    (first,) = db.execute("SELECT coalesce(max(id), 0) + 1 FROM site_lists").fetchone()
    places = [_places(sites, _KEYS[order]) for order in SITE_ORDERS]
    for number, each in enumerate(sites):
        seen = each.profile.receivers
        top = (seen[0].name, seen[0].calls) if seen else (None, None)
        facts = (each.morphism.value, len(seen), each.targets, *top)
        insert(db, "site_lists", first + number, run, each.id, *facts, *(p[number] for p in places))
    db.conn.executemany(
        "INSERT OR REPLACE INTO site_names (rowid, name, morphism) VALUES (?, ?, ?)",
        (
            (first + n, _name(each.profile.site), each.morphism.value)
            for n, each in enumerate(sites)
        ),
    )
    _insert_totals(db, run, sites, first)


def list_older_runs(db: Database) -> None:
    """Lists the sites of the runs that were stored before there were such lists."""
    older = "SELECT id FROM runs WHERE id NOT IN (SELECT run FROM run_totals)"
    for (run,) in db.execute(older).fetchall():
        list_sites(db, run)


def forget_site_names(db: Database, run: int) -> None:
    """A virtual table has no foreign keys, so its rows do not go with their run."""
    span = "SELECT first_site, first_site + sites - 1 FROM run_totals WHERE run = ?"
    for first, last in db.execute(span, [run]).fetchall():
        db.execute("DELETE FROM site_names WHERE rowid BETWEEN ? AND ?", [first, last])


def _sites_of(db: Database, run: int) -> Iterator[_Listed]:
    own = "methods m JOIN sites s ON s.method = m.id"
    receivers = defaultdict(list)
    for site, name, kind, calls, target in db.execute(
        f"SELECT s.id, r.name, r.kind, r.calls, r.target FROM {own}"
        " JOIN receivers r ON r.site = s.id WHERE m.run = ? ORDER BY r.calls DESC, r.name",
        [run],
    ):
        receivers[site].append(Receiver(name, ClassKind(kind), calls, target, visible=False))
    for site, calls, owner, name, descriptor, *place in db.execute(
        "SELECT s.id, s.calls, m.class, m.name, m.descriptor, s.call_index, s.callee, s.line,"
        f" s.source_file FROM {own} WHERE m.run = ?",
        [run],
    ):
        named = Site(Method(owner, name, descriptor), *place)
        profile = SiteProfile(named, calls, tuple(receivers[site]))
        yield _Listed(site, profile, morphism(profile), len(targets(profile)))


def _places(sites: Sequence[_Listed], key: Callable[[_Listed], Any]) -> list[int]:
    """The sort is stable, so the hotter of two equals stays ahead."""
    places = [0] * len(sites)
    for place, number in enumerate(sorted(range(len(sites)), key=lambda n: key(sites[n])), start=1):
        places[number] = place
    return places


def _place(site: Site) -> tuple[str, str, str, int]:
    return site.method.class_name, site.method.name, site.method.descriptor, site.index


def _name(site: Site) -> str:
    """What a search looks in. The index would end the text at a NUL."""
    line = "" if site.line is None else f":{site.line}"
    return f"{site.method}{line} {site.callee}".replace("\0", " ")


def _insert_totals(db: Database, run: int, sites: Sequence[_Listed], first: int) -> None:
    counts, calls = Counter(each.morphism for each in sites), Counter[Morphism]()
    for each in sites:
        calls[each.morphism] += each.profile.calls
    for kind in Morphism:
        insert(db, "morphism_totals", run, kind.value, counts[kind], capped(calls[kind]))
    (methods,) = db.execute("SELECT count(*) FROM methods WHERE run = ?", [run]).fetchone()
    insert(db, "run_totals", run, methods, len(sites), capped(calls.total()), first)
