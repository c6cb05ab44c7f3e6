"""Summarizes a profile: its closed world, its hot code, and how polymorphic that is."""

from collections.abc import Mapping
from dataclasses import dataclass

from jextant_bytecode.names import Method
from jextant_profiler import report_json
from jextant_profiler.closed_world import Containment, ProfiledWorld, WorldSize
from jextant_profiler.contexts import ContextSplit, best_split
from jextant_profiler.jit.timing import Timing
from jextant_profiler.morphism import Morphism, calls_by_morphism, morphism
from jextant_profiler.profile import ClassLoad, MethodProfile, Mode, Reached, Run, SiteProfile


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
            "sites": [report_json.of_site(site) for site in self.sites],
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
            "megamorphic": [report_json.of_megamorphic(site) for site in self.megamorphic],
            "splits": [report_json.of_split(split) for split in self.splits],
            "loops": report_json.of_loops(self.methods),
            "classes": [report_json.of_load(load) for load in self.classes],
            "reached": [report_json.of_reached(reached) for reached in self.reached],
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
