"""Finds out which guards of a specialized program were taken, and how many tests it ran."""

import json
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

GUARD_LIST = "META-INF/jextant/guards.json"

Json = Mapping[str, Any]


@dataclass(frozen=True)
class GuardUse:
    """Of `listed` guards, `taken` sent at least one call to an arm, `calls` in all."""

    listed: int
    taken: int
    calls: int


@dataclass(frozen=True)
class Placement:
    """How many chains of class tests ran, and how many would have with a guard at each site."""

    placed: int
    per_site: int


def listed_guards(jars: Iterable[Path], key: str = "guards") -> list[Json]:
    guards = []
    for jar in jars:
        with zipfile.ZipFile(jar) as archive:
            if GUARD_LIST in archive.namelist():
                guards += json.loads(archive.read(GUARD_LIST))[key]
    return guards


def guard_use(guards: Sequence[Json], sites: Iterable[Json]) -> GuardUse:
    """`sites` come from a report on the specialized program, where each arm is a call site."""
    calls = {_place(site, site): site["calls"] for site in sites}
    by_guard = [{_place(guard, arm) for arm in guard["arms"]} for guard in guards]
    executed = {arm for arms in by_guard for arm in arms if calls.get(arm)}
    return GuardUse(
        listed=len(guards),
        taken=sum(not executed.isdisjoint(arms) for arms in by_guard),
        calls=sum(calls[arm] for arm in executed),
    )


def placement(
    tests: Iterable[Json], after: Iterable[Json], guarded: Iterable[Json], before: Iterable[Json]
) -> Placement:
    """`before` and `after` are the sites of the original and of the specialized program, in exact
    runs on one input. Each chain of tests begins with a call of `getClass`, which is a site too."""
    return Placement(_calls_at(tests, after), _calls_at(guarded, before))


def _calls_at(places: Iterable[Json], sites: Iterable[Json]) -> int:
    wanted = {_place(each, each) for each in places}
    return sum(site["calls"] for site in sites if _place(site, site) in wanted)


def _place(method: Json, call: Json) -> tuple[str, str, str, int]:
    return method["class"], method["method"], call["descriptor"], call["index"]
