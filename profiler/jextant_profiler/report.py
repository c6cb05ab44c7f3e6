"""Summarizes a profile: its closed world, its hot code, and how polymorphic that is."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from jextant_bytecode.names import Method
from jextant_profiler.closed_world import Containment, ProfiledWorld, WorldSize
from jextant_profiler.contexts import ContextSplit, best_split
from jextant_profiler.jit.timing import Timing
from jextant_profiler.morphism import Morphism, calls_by_morphism, morphism, targets
from jextant_profiler.profile import (
    Caller,
    CallingContext,
    ClassLoad,
    MethodProfile,
    Mode,
    Reached,
    Run,
    SiteProfile,
)

_Row = dict[str, object]


@dataclass(frozen=True)
class Report:
    """The result of `report`.

    `methods`, `sites`, `splits` and `reached` have the hottest first, and `classes` the earliest.
    `shares` gives each morphism's part of `virtual_calls`, from 0 to 1. `incomplete` has the
    methods that were too large for all of their probes. `against` is about a second run, if one was
    given. `estimated` says that some counts, of either run, come from samples. `jit` is there if a
    run was recorded in that mode.
    """

    methods: tuple[MethodProfile, ...]
    sites: tuple[SiteProfile, ...]
    loaded_classes: int
    virtual_calls: int
    shares: Mapping[Morphism, float]
    incomplete: tuple[Method, ...]
    closed_world: WorldSize
    splits: tuple[ContextSplit, ...]
    classes: tuple[ClassLoad, ...]
    reached: tuple[Reached, ...]
    against: Containment | None = None
    runs: int = 1
    modes: frozenset[Mode] = frozenset()
    partial: bool = False
    estimated: bool = False
    jit: Timing | None = None

    @property
    def megamorphic(self) -> tuple[SiteProfile, ...]:
        return tuple(site for site in self.sites if morphism(site) is Morphism.MEGAMORPHIC)

    def to_json(self) -> dict[str, object]:
        return {
            "methods": [entry.method.to_json() | {"calls": entry.calls} for entry in self.methods],
            "sites": [_site_json(site) for site in self.sites],
            "loaded_classes": self.loaded_classes,
            "virtual_calls": self.virtual_calls,
            "shares": {kind.value: share for kind, share in self.shares.items()},
            "incomplete": [method.to_json() for method in self.incomplete],
            "runs": self.runs,
            "modes": sorted(self.modes),
            "partial": self.partial,
            "estimated": self.estimated,
            "closed_world": self.closed_world.to_json(),
            "against": self.against.to_json() if self.against else None,
            "megamorphic": [_megamorphic_json(site) for site in self.megamorphic],
            "splits": [_split_json(split) for split in self.splits],
            "loops": _loops_json(self.methods),
            "classes": [_load_json(load) for load in self.classes],
            "reached": [_reached_json(reached) for reached in self.reached],
            "jit": self.jit.to_json() if self.jit else None,
        }


def report_run(run: Run, second: Run | None = None) -> Report:
    """The report of a run, and how much of a `second` stays inside its closed world."""
    profile = run.profile
    methods = sorted(profile.methods, key=lambda entry: (-entry.calls, entry.method))
    sites = sorted(
        (site for entry in profile.methods for site in entry.sites),
        key=lambda entry: (-entry.calls, entry.site.method, entry.site.index),
    )
    calls = calls_by_morphism(sites)
    total = calls.total()
    partial = {entry.method for entry in methods if not entry.complete}
    world = ProfiledWorld(profile)
    return Report(
        methods=tuple(methods),
        sites=tuple(sites),
        loaded_classes=len({loaded.name for loaded in profile.classes}),
        virtual_calls=total,
        shares={kind: calls[kind] / total if total else 0.0 for kind in Morphism},
        incomplete=tuple(sorted(partial.union(profile.unprobed))),
        closed_world=world.size(),
        splits=tuple(filter(None, map(best_split, sites))),
        classes=tuple(sorted(profile.loads, key=lambda load: load.first or 0)),
        reached=tuple(sorted(profile.reached, key=lambda reached: -reached.calls)),
        against=world.containment(second.profile) if second else None,
        runs=run.runs,
        modes=run.modes,
        partial=run.partial,
        estimated=any(Mode.SAMPLED in each.modes for each in (run, second) if each),
        jit=Timing(profile) if profile.timed else None,
    )


def _site_json(site: SiteProfile) -> _Row:
    return site.site.to_json() | {
        "callee_descriptor": site.descriptor,
        "calls": site.calls,
        "morphism": morphism(site).value,
        "receivers": {receiver.name: receiver.calls for receiver in site.receivers},
        "targets": targets(site),
        "contexts": [_context_json(context) for context in site.contexts],
    }


def _megamorphic_json(site: SiteProfile) -> _Row:
    counts = {"receiver_count": len(site.receivers), "target_count": len(targets(site))}
    return site.site.to_json() | {"calls": site.calls} | counts


def _split_json(split: ContextSplit) -> _Row:
    return split.site.site.to_json() | {
        "calls": split.site.calls,
        "by": ["caller"] * split.by_caller + ["this"] * split.by_this,
        "share": split.share,
        "contexts": [_context_json(context) for context in split.contexts],
    }


def _loops_json(methods: Iterable[MethodProfile]) -> list[_Row]:
    loops = [(entry.method, loop) for entry in methods for loop in entry.loops]
    return [
        method.to_json()
        | {"line": loop.line, "number": loop.number}
        | {"first_call": loop.first_call if loop.has_calls else None}
        | {"last_call": loop.last_call if loop.has_calls else None}
        | {"entries": loop.entries, "iterations": loop.iterations}
        for method, loop in sorted(loops, key=lambda pair: -pair[1].iterations)
    ]


def _load_json(load: ClassLoad) -> _Row:
    return {
        "class": load.name,
        "kind": load.kind.value,
        "loader": load.loader,
        "source": load.source,
        "first_load": load.first,
        "last_load": load.last,
        "loads": load.count,
    }


def _reached_json(reached: Reached) -> _Row:
    what: _Row = {"class": reached.class_name, "method": None, "descriptor": None}
    if reached.method:
        what = reached.method.to_json()
    return what | {
        "way": reached.way.value,
        "calls": reached.calls,
        "origin": _caller_json(reached.origin),
    }


def _context_json(context: CallingContext) -> _Row:
    return {
        "caller": _caller_json(context.caller),
        "this": context.this_class,
        "receiver": context.receiver,
        "calls": context.calls,
    }


def _caller_json(caller: Caller | None) -> _Row | None:
    if caller is None:
        return None
    return caller.method.to_json() | {"line": caller.line, "index": caller.index}
