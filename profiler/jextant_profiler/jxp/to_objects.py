"""Builds the objects of `jextant_profiler.profile` from summed tables."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import asdict
from typing import Any, NamedTuple, TypeVar

from jextant_bytecode.names import Method, Site
from jextant_profiler.columns import site_of
from jextant_profiler.jxp import layout
from jextant_profiler.jxp.tables import Header, Tables
from jextant_profiler.profile import (
    Caller,
    CallingContext,
    ClassKind,
    ClassLoad,
    GuardProfile,
    JitVerdict,
    LoadedClass,
    LoopProfile,
    MethodProfile,
    Miss,
    Profile,
    Reached,
    Receiver,
    Run,
    SiteProfile,
    Span,
    TimedCall,
    TimedMethod,
    TypeTestProfile,
    UnprofiledReceiver,
    WatchedSite,
)

_Item = TypeVar("_Item")
_Row = tuple[Any, ...]


class _MethodRow(NamedTuple):
    method: Method
    source_file: str | None
    code_hash: int
    calls: int
    probes: int


def build_run(header: Header, tables: Tables) -> Run:
    return run_of(header, build_profile(tables))


def run_of(header: Header, profile: Profile) -> Run:
    shared = asdict(header)
    partial = bool(shared.pop("flags") & layout.PARTIAL_FLAG)
    return Run(**shared, profile=profile, modes=header.modes, partial=partial)


def build_profile(tables: Tables) -> Profile:
    methods = [_MethodRow(Method(*row[:3]), *row[3:]) for row in tables.rows(layout.METHODS)]
    classes = (
        LoadedClass(name, content_hash, source, transformed)
        for name, source, content_hash, transformed in tables.rows(layout.CLASSES)
    )
    return Profile(
        tuple(classes),
        tuple(_method_profiles(tables, methods)),
        tuple(sorted({row.method for row in methods if row.probes == layout.NO_PROBES})),
        tuple(build_loads(tables)),
        tuple(_reached(tables, methods)),
        tuple(build_guards(tables)),
        tuple(build_watched(tables)),
        tuple(_timed(tables, methods)),
    )


def build_loads(tables: Tables) -> Iterator[ClassLoad]:
    for name, kind, loader, source, first, last, count in tables.rows(layout.LOADS):
        yield ClassLoad(name, kind, loader, source, first or None, last or None, count)


def build_guards(tables: Tables) -> Iterator[GuardProfile]:
    missed = _by_parent(_most_first(tables, layout.MISSES), Miss)
    history = _by_parent(tables.rows(layout.SPANS), Span)
    for n, (*site, plan, kind, names, hits, misses, expected) in enumerate(
        tables.rows(layout.GUARDS)
    ):
        tested = tuple(names.split(layout.TESTED_SEPARATOR))
        details = (missed[n], history[n], expected)
        yield GuardProfile(site_of(site), plan, kind, tested, hits, misses, *details)


def build_watched(tables: Tables) -> Iterator[WatchedSite]:
    unprofiled = _by_parent(_most_first(tables, layout.UNPROFILED), UnprofiledReceiver)
    for n, (*site, plan, calls) in enumerate(tables.rows(layout.WATCHED)):
        yield WatchedSite(site_of(site), plan, calls, unprofiled[n])


def _most_first(tables: Tables, table: layout.TableLayout) -> list[_Row]:
    """The rows by their last column, which is a count."""
    return sorted(tables.rows(table), key=lambda row: -row[-1])


def _by_parent(rows: Iterable[_Row], make: Callable[..., _Item]) -> dict[int, tuple[_Item, ...]]:
    """Groups rows by their first column, and makes an object of the others."""
    groups = defaultdict(list)
    for parent, *values in rows:
        groups[parent].append(make(*values))
    return defaultdict(tuple, {parent: tuple(group) for parent, group in groups.items()})


def _method_profiles(tables: Tables, methods: Sequence[_MethodRow]) -> Iterator[MethodProfile]:
    sites, type_tests = _sites(tables, methods), _type_tests(tables)
    loops = _by_parent(tables.rows(layout.LOOPS), LoopProfile)
    for n, (method, _, code_hash, calls, probes) in enumerate(methods):
        if calls or n in sites or n in loops or n in type_tests:
            details = (tuple(sites[n]), probes == layout.ALL_PROBES, loops[n], tuple(type_tests[n]))
            yield MethodProfile(method, code_hash, calls, *details)


def _sites(tables: Tables, methods: Sequence[_MethodRow]) -> dict[int, list[SiteProfile]]:
    receivers = _by_parent(_most_first(tables, layout.RECEIVERS), _receiver)
    contexts = _by_parent(_most_first(tables, layout.CONTEXTS), _context)
    sites = defaultdict(list)
    for n, (parent, index, callee, line, calls, descriptor) in enumerate(tables.rows(layout.SITES)):
        site = Site(methods[parent].method, index, callee, line, methods[parent].source_file)
        sites[parent].append(SiteProfile(site, calls, receivers[n], descriptor, contexts[n]))
    return sites


def _receiver(name: str, target: str | None, kind: ClassKind, visible: bool, n: int) -> Receiver:
    return Receiver(name, kind, n, target, visible)


def _context(*values: Any) -> CallingContext:
    this, owner, name, descriptor, code_hash, index, line, receiver, calls = values
    method = _method(owner, name, descriptor)
    caller = Caller(method, code_hash or None, index, line) if method else None
    return CallingContext(this, caller, receiver, calls)


def _type_tests(tables: Tables) -> dict[int, list[TypeTestProfile]]:
    seen, tests = defaultdict(list), defaultdict(list)
    for method, is_cast, type_name, name, *facts in _most_first(tables, layout.TYPE_TESTS):
        seen[method, is_cast, type_name].append(_receiver(name, None, *facts))
    for (method, is_cast, type_name), classes in sorted(seen.items()):
        tests[method].append(TypeTestProfile(is_cast, type_name, tuple(classes)))
    return tests


def _reached(tables: Tables, methods: Sequence[_MethodRow]) -> Iterator[Reached]:
    for parent, index, line, way, owner, name, descriptor, calls in tables.rows(layout.REACHED):
        origin = None
        if parent is not None:
            origin = Caller(methods[parent].method, methods[parent].code_hash or None, index, line)
        yield Reached(way, owner, _method(owner, name, descriptor), calls, origin)


def _timed(tables: Tables, methods: Sequence[_MethodRow]) -> Iterator[TimedMethod]:
    verdicts = _by_parent(_most_first(tables, layout.VERDICTS), JitVerdict)
    times = [(methods[parent], samples) for parent, samples in tables.rows(layout.TIMES)]
    calls = defaultdict(list)
    for n, (parent, index, callee, line, samples) in enumerate(tables.rows(layout.TIMED_CALLS)):
        row, _ = times[parent]
        site = Site(row.method, index, callee, line, row.source_file)
        calls[parent].append(TimedCall(site, samples, verdicts[n]))
    for n, (row, samples) in enumerate(times):
        yield TimedMethod(row.method, row.code_hash, samples, tuple(calls[n]))


def _method(owner: str | None, name: str | None, descriptor: str | None) -> Method | None:
    return None if owner is None or name is None else Method(owner, name, descriptor or "")
