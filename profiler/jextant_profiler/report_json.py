"""The rows of a report as JSON."""

from collections.abc import Iterable

from jextant_profiler.contexts import ContextSplit
from jextant_profiler.morphism import morphism, targets
from jextant_profiler.profile import (
    Caller,
    CallingContext,
    ClassLoad,
    MethodProfile,
    Reached,
    SiteProfile,
)

_Row = dict[str, object]


def of_site(site: SiteProfile) -> _Row:
    return site.site.to_json() | {
        "callee_descriptor": site.descriptor,
        "calls": site.calls,
        "morphism": morphism(site).value,
        "receivers": {receiver.name: receiver.calls for receiver in site.receivers},
        "targets": targets(site),
        "contexts": [_of_context(context) for context in site.contexts],
    }


def of_megamorphic(site: SiteProfile) -> _Row:
    counts = {"receiver_count": len(site.receivers), "target_count": len(targets(site))}
    return site.site.to_json() | {"calls": site.calls} | counts


def of_split(split: ContextSplit) -> _Row:
    return split.site.site.to_json() | {
        "calls": split.site.calls,
        "by": ["caller"] * split.by_caller + ["this"] * split.by_this,
        "share": split.share,
        "contexts": [_of_context(context) for context in split.contexts],
    }


def of_loops(methods: Iterable[MethodProfile]) -> list[_Row]:
    loops = [(entry.method, loop) for entry in methods for loop in entry.loops]
    return [
        method.to_json()
        | {"line": loop.line, "number": loop.number}
        | {"first_call": loop.first_call if loop.has_calls else None}
        | {"last_call": loop.last_call if loop.has_calls else None}
        | {"entries": loop.entries, "iterations": loop.iterations}
        for method, loop in sorted(loops, key=lambda pair: -pair[1].iterations)
    ]


def of_load(load: ClassLoad) -> _Row:
    return {
        "class": load.name,
        "kind": load.kind.value,
        "loader": load.loader,
        "source": load.source,
        "first_load": load.first,
        "last_load": load.last,
        "loads": load.count,
    }


def of_reached(reached: Reached) -> _Row:
    what: _Row = {"class": reached.class_name, "method": None, "descriptor": None}
    if reached.method:
        what = reached.method.to_json()
    return what | {
        "way": reached.way.value,
        "calls": reached.calls,
        "origin": _of_caller(reached.origin),
    }


def _of_context(context: CallingContext) -> _Row:
    return {
        "caller": _of_caller(context.caller),
        "this": context.this_class,
        "receiver": context.receiver,
        "calls": context.calls,
    }


def _of_caller(caller: Caller | None) -> _Row | None:
    if caller is None:
        return None
    return caller.method.to_json() | {"line": caller.line, "index": caller.index}
