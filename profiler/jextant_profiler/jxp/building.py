"""From summed tables to the objects of `jextant_profiler.profile`."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from jextant_bytecode.names import Method, Site
from jextant_profiler.jxp import layout
from jextant_profiler.jxp.tables import Header, Tables
from jextant_profiler.profile import (
    Caller,
    ClassLoad,
    Context,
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
    Stranger,
    TimedCall,
    TimedMethod,
    TypeTestProfile,
    WatchedSite,
)


def build_run(header: Header, tables: Tables) -> Run:
    return run_of(header, build_profile(tables))


def run_of(header: Header, profile: Profile) -> Run:
    return Run(
        header.id,
        header.label,
        header.started,
        header.saved,
        header.exact,
        profile,
        header.runs,
        header.modes,
        partial=bool(header.flags & layout.PARTIAL_FLAG),
    )


def build_profile(tables: Tables) -> Profile:
    rows = list(tables.rows(layout.METHODS))
    names = [Method(*row[:3]) for row in rows]
    sites, loops = _sites(tables, names, [row[3] for row in rows]), _loops(tables)
    type_tests, methods, unprobed = _type_tests(tables), [], set()
    for row, (*_, code_hash, calls, probes) in enumerate(rows):
        if calls or row in sites or row in loops or row in type_tests:
            own_sites, complete = tuple(sites.get(row, ())), probes == layout.ALL_PROBES
            more = (tuple(loops.get(row, ())), tuple(type_tests.get(row, ())))
            methods.append(MethodProfile(names[row], code_hash, calls, own_sites, complete, *more))
        if probes == layout.NO_PROBES:
            unprobed.add(names[row])
    classes = (
        LoadedClass(name, hashed, source, bool(transformed))
        for name, source, hashed, transformed in tables.rows(layout.CLASSES)
    )
    return Profile(
        tuple(classes),
        tuple(methods),
        tuple(sorted(unprobed)),
        tuple(build_loads(tables)),
        tuple(_reached(tables, names, [row[4] for row in rows])),
        tuple(build_guards(tables)),
        tuple(build_watched(tables)),
        tuple(_timed(tables, names, rows)),
    )


def build_loads(tables: Tables) -> Iterator[ClassLoad]:
    for name, kind, loader, source, first, last, count in tables.rows(layout.LOADS):
        yield ClassLoad(
            name, layout.KINDS[kind], loader, source, first or None, last or None, count
        )


def build_guards(tables: Tables) -> Iterator[GuardProfile]:
    missed, history = defaultdict(list), defaultdict(list)
    for guard, name, standing, count in sorted(tables.rows(layout.MISSES), key=_most_first):
        missed[guard].append(Miss(name, layout.STANDINGS[standing], count))
    for guard, *span in tables.rows(layout.SPANS):
        history[guard].append(Span(*span))
    for row, columns in enumerate(tables.rows(layout.GUARDS)):
        *site, plan, kind, names, hits, misses, expected = columns
        tested = tuple(names.split(layout.TESTED_SEPARATOR))
        details = (tuple(missed[row]), tuple(history[row]), expected)
        yield GuardProfile(_planned_site(site), plan, kind, tested, hits, misses, *details)


def build_watched(tables: Tables) -> Iterator[WatchedSite]:
    strangers = defaultdict(list)
    for row, name, overrides, calls in sorted(tables.rows(layout.STRANGERS), key=_most_first):
        strangers[row].append(Stranger(name, bool(overrides), calls))
    for row, (*site, plan, calls) in enumerate(tables.rows(layout.WATCHED)):
        yield WatchedSite(_planned_site(site), plan, calls, tuple(strangers[row]))


def _planned_site(columns: Sequence[Any]) -> Site:
    *method, index, callee, line, source_file = columns
    return Site(Method(*method), index, callee, _known(line), source_file)


def _most_first(row: tuple[Any, ...]) -> int:
    return -int(row[-1])


def _sites(
    tables: Tables, methods: Sequence[Method], source_files: Sequence[str | None]
) -> dict[int, list[SiteProfile]]:
    receivers, contexts = _receivers(tables), _contexts(tables)
    sites = defaultdict(list)
    for row, (method, index, callee, line, calls, called) in enumerate(tables.rows(layout.SITES)):
        site = Site(methods[method], index, callee, _known(line), source_files[method])
        seen, under = tuple(receivers.get(row, ())), tuple(contexts.get(row, ()))
        sites[method].append(SiteProfile(site, calls, seen, called, under))
    return sites


def _receivers(tables: Tables) -> dict[int, list[Receiver]]:
    receivers = defaultdict(list)
    rows = sorted(tables.rows(layout.RECEIVERS), key=_most_first)
    for site, name, target, kind, visible, calls in rows:
        receivers[site].append(Receiver(name, layout.KINDS[kind], calls, target, bool(visible)))
    return receivers


def _contexts(tables: Tables) -> dict[int, list[Context]]:
    contexts = defaultdict(list)
    rows = sorted(tables.rows(layout.CONTEXTS), key=_most_first)
    for site, this, owner, name, descriptor, code_hash, index, line, receiver, calls in rows:
        method = _method(owner, name, descriptor)
        caller = Caller(method, code_hash or None, _known(index), _known(line)) if method else None
        contexts[site].append(Context(this, caller, receiver, calls))
    return contexts


def _loops(tables: Tables) -> dict[int, list[LoopProfile]]:
    loops = defaultdict(list)
    for method, number, first, last, line, entries, iterations in tables.rows(layout.LOOPS):
        loops[method].append(LoopProfile(number, first, last, _known(line), entries, iterations))
    return loops


def _type_tests(tables: Tables) -> dict[int, list[TypeTestProfile]]:
    seen, tests = defaultdict(list), defaultdict(list)
    rows = sorted(tables.rows(layout.TYPE_TESTS), key=_most_first)
    for method, is_cast, type_name, name, kind, visible, count in rows:
        found = Receiver(name, layout.KINDS[kind], count, None, bool(visible))
        seen[method, bool(is_cast), type_name].append(found)
    for method, is_cast, type_name in sorted(seen):
        own = tuple(seen[method, is_cast, type_name])
        tests[method].append(TypeTestProfile(is_cast, type_name, own))
    return tests


def _reached(tables: Tables, methods: Sequence[Method], hashes: Sequence[int]) -> Iterator[Reached]:
    for row, index, line, way, owner, name, descriptor, calls in tables.rows(layout.REACHED):
        origin = None
        if row >= 0:
            origin = Caller(methods[row], hashes[row] or None, _known(index), _known(line))
        yield Reached(layout.WAYS[way], owner, _method(owner, name, descriptor), calls, origin)


def _timed(
    tables: Tables, methods: Sequence[Method], rows: Sequence[tuple[Any, ...]]
) -> Iterator[TimedMethod]:
    verdicts, calls, times = defaultdict(list), defaultdict(list), list(tables.rows(layout.TIMES))
    for call, compiler, inlined, *rest in sorted(tables.rows(layout.VERDICTS), key=_most_first):
        verdicts[call].append(JitVerdict(layout.COMPILERS[compiler], bool(inlined), *rest))
    for row, (timed, index, callee, line, samples) in enumerate(tables.rows(layout.TIMED_CALLS)):
        method = times[timed][0]
        site = Site(methods[method], index, callee, _known(line), rows[method][3])
        calls[timed].append(TimedCall(site, samples, tuple(verdicts[row])))
    for row, (method, samples) in enumerate(times):
        yield TimedMethod(methods[method], rows[method][4], samples, tuple(calls[row]))


def _method(owner: str | None, name: str | None, descriptor: str | None) -> Method | None:
    return None if owner is None or name is None else Method(owner, name, descriptor or "")


def _known(number: int) -> int | None:
    return None if number < 0 else number
