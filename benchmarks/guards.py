"""Finds out which guards of a specialized program were taken, and how many tests it ran."""

import json
import zipfile
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from jextant_bytecode.names import Method
from jextant_profiler.profile import Profile

GUARD_LIST = "META-INF/jextant/guards.json"

Json = Mapping[str, Any]


@dataclass(frozen=True)
class GuardUse:
    """Of `listed` guards, `taken` had a hit, `calls` in all."""

    listed: int
    taken: int
    calls: int


@dataclass(frozen=True)
class Placement:
    """How many chains of class tests ran, and how many would have with a guard at each site."""

    placed: int
    per_site: int


def listed_guards(jars: Iterable[Path]) -> list[Json]:
    guards = []
    for jar in jars:
        with zipfile.ZipFile(jar) as archive:
            if GUARD_LIST in archive.namelist():
                guards += json.loads(archive.read(GUARD_LIST))["guards"]
    return guards


def guard_use(profile: Profile) -> GuardUse:
    """`profile` is the specialized program's, which lists the guards of the classes it loaded."""
    hits = [guard.hits for guard in profile.guards]
    return GuardUse(listed=len(hits), taken=sum(map(bool, hits)), calls=sum(hits))


def placement(profile: Profile, guarded: Iterable[Json]) -> Placement:
    """An exact profile of the specialized program also has the calls of the original's sites."""
    wanted = {(Method(g["class"], g["method"], g["descriptor"]), g["index"]) for g in guarded}
    sites = (site for entry in profile.methods for site in entry.sites)
    return Placement(
        placed=sum(guard.hits + guard.misses for guard in profile.guards),
        per_site=sum(each.calls for each in sites if (each.site.method, each.site.index) in wanted),
    )
