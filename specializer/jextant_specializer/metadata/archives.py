"""Puts together the list that each output archive carries."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from jextant_analysis.extant import ExtantState
from jextant_analysis.matching import find_method
from jextant_bytecode.classes import OBJECT
from jextant_bytecode.classpath import ClassPath
from jextant_bytecode.names import Method, binary_name, internal_name
from jextant_profiler.profile import Profile
from jextant_specializer.metadata.frames import frame_entries
from jextant_specializer.metadata.guards import Decisions, Json, guard_entries
from jextant_specializer.metadata.origins import class_entry
from jextant_specializer.remarks import Decision
from jextant_specializer.rewritten import RewrittenClass
from jextant_specializer.settings import Settings

RESOURCE = "META-INF/jextant/guards.json"
FORMAT = 1


def list_archives(
    classes: ClassPath,
    names: Sequence[str],
    profile: Profile,
    decisions: Sequence[Decision],
    rewritten: Sequence[RewrittenClass],
    settings: Settings,
) -> dict[str, bytes]:
    """By the `names` of the inputs' copies. One with nothing to count or watch gets no list."""
    name_of = {id(archive): name for archive, name in zip(classes.inputs, names, strict=True)}
    by_site: Decisions = {(each.site.method, each.site.index): each for each in decisions}
    parts: defaultdict[str, dict[str, list[Json]]] = defaultdict(
        lambda: {"guards": [], "classes": [], "watched": [], "frames": []}
    )
    for each in rewritten:
        if origin := classes.origin(each.name):
            own = parts[name_of[id(origin.archive)]]
            own["guards"] += _guards(each, by_site)
            own["classes"].append(class_entry(classes, each, by_site))
            own["frames"] += frame_entries(each)
    for decision, entry in _watched(classes, profile, decisions):
        origin = classes.origin(internal_name(decision.site.method.class_name))
        if origin and not classes.protection(origin, strip_signatures=settings.strip_signatures):
            parts[name_of[id(origin.archive)]]["watched"].append(entry)
    world = listed_world(profile)
    idle = sorted({loaded.name for loaded in profile.classes} - world)
    run = _run_id(rewritten, world)
    common = {"inputs": list(names), "listed": sorted(parts), "world": sorted(world), "idle": idle}
    head = {"format": FORMAT, "run": run, "drop_in": settings.is_drop_in}
    return {
        name: json.dumps(head | {"name": name} | own | common).encode()
        for name, own in parts.items()
    }


def _run_id(rewritten: Iterable[RewrittenClass], world: Iterable[str]) -> str:
    """The same for the jars of one run, and for two runs only if they rewrote and knew alike."""
    digest = hashlib.sha256(json.dumps(sorted(world)).encode())
    for each in rewritten:
        digest.update(each.content)
    return digest.hexdigest()[:16]


def _guards(rewritten: RewrittenClass, decisions: Decisions) -> Iterator[Json]:
    for method in rewritten.methods:
        for call in method.original.calls():
            if decision := decisions.get((method.method.id, call.index)):
                yield from guard_entries(decision, method)


def listed_world(profile: Profile) -> set[str]:
    """The classes that ran or that a call reached. A lambda goes with the class that creates it."""
    receivers = (r for entry in profile.methods for site in entry.sites for r in site.receivers)
    ran = {entry.method.class_name for entry in profile.methods}
    return ran | {each.lambda_creator or each.name for each in receivers}


def _watched(
    classes: ClassPath, profile: Profile, decisions: Iterable[Decision]
) -> Iterator[tuple[Decision, Json]]:
    """The hot calls where a new class would meet no guard."""
    unguarded = [
        each
        for each in decisions
        if each.hot and each.state is ExtantState.CONDITIONAL and not each.guarded
    ]
    methods = {each.site.method for each in unguarded}
    targets: defaultdict[tuple[Method, int], set[str]] = defaultdict(set)
    for seen in (s for entry in profile.methods if entry.method in methods for s in entry.sites):
        targets[seen.site.method, seen.site.index] |= {r.target for r in seen.receivers if r.target}
    for decision in unguarded:
        site = decision.site
        method = find_method(classes, site.method)
        assert method is not None
        (call,) = [c.instruction for c in classes.code(method).calls() if c.index == site.index]
        # Too many classes override a method of `Object` for that to say anything of one call.
        types = {binary_name(call.owner), *targets[site.method, site.index]} - {binary_name(OBJECT)}
        facts = {"source_file": site.source_file, "code_hash": method.code_hash}
        called = {"callee_descriptor": call.descriptor, "types": sorted(types)}
        yield decision, site.to_json() | facts | called
