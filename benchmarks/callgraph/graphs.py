"""Gets call graphs from `jextant callgraph`, and compares them with a run and with each other."""

import json
import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.harness.processes import Cost, Finished, run_isolated
from benchmarks.harness.programs import MAIN
from benchmarks.harness.workspace import JEXTANT
from jextant_bytecode.names import Method
from jextant_profiler.profile import Profile

# Soot cannot say which of a method's calls a site is, so those of one line and name count as one.
SiteKey = tuple[Method, int, str]

TIME_LIMIT = 1800


@dataclass(frozen=True)
class Graph:
    """`methods` and `edges` count the JDK too. `reached` and `targets` are the application's."""

    methods: int
    edges: int
    reached: frozenset[Method]
    targets: Mapping[SiteKey, frozenset[Method]]
    open: frozenset[SiteKey] = frozenset()

    def recall(self, run: Profile, classes: Collection[str]) -> float:
        ran = {entry.method for entry in run.methods if entry.method.class_name in classes}
        return len(ran & self.reached) / len(ran)


@dataclass(frozen=True)
class ExecutedEdges:
    """Pairs of a reached site and a receiver class. `lost` are at sites that are not open."""

    total: int
    only_open: int
    lost: list[str]


@dataclass(frozen=True)
class SharedSites:
    """Edges into the application at the sites that both graphs have."""

    sites: int
    open: int
    theirs: int
    ours: int
    ours_with_open: int


@dataclass(frozen=True)
class Analysed:
    """One run of `jextant callgraph`. `document` is its JSON, with a `Method` for each method."""

    cost: Cost
    document: dict[str, Any]

    def graph(self, classes: Collection[str]) -> Graph:
        """`classes` are the application's."""
        targets: dict[SiteKey, frozenset[Method]] = defaultdict(frozenset)
        opens = set()
        for site in self.document["sites"]:
            place = (_method_of(site), site["line"] or -1, site["callee"])
            targets[place] |= {each for each in site["targets"] if each.class_name in classes}
            if site["open"]:
                opens.add(place)
        reached = frozenset(m for m in self.document["methods"] if m.class_name in classes)
        sizes = {each["algorithm"]: each["program"] for each in self.document["measurements"]}
        size = sizes[self.document["algorithm"]]
        return Graph(size["methods"], size["edges"], reached, dict(targets), frozenset(opens))

    def executed_edges(self, run: Profile) -> ExecutedEdges:
        sites = {(_method_of(site), site["index"]): site for site in self.document["sites"]}
        total, only_open, lost = 0, 0, []
        for seen in (site for entry in run.methods for site in entry.sites):
            if site := sites.get((seen.site.method, seen.site.index)):
                owners = {each.class_name for each in site["targets"]} | set(site["lambdas"])
                # A lambda that the JDK creates has another name in a profile, which starts alike.
                creators = {name.partition("$$Lambda")[0] for name in site["lambdas"]}
                for receiver in seen.receivers:
                    total += 1
                    is_lambda = "$$Lambda(" in receiver.name and receiver.lambda_creator in creators
                    if receiver.target in owners or is_lambda:
                        continue
                    if site["open"]:
                        only_open += 1
                    else:
                        lost.append(f"{seen.site} calls {seen.site.callee} on {receiver.name}")
        return ExecutedEdges(total, only_open, lost)


def shared_sites(ours: Graph, theirs: Graph, cha: Graph) -> SharedSites:
    """In `ours_with_open`, an open site counts with all its targets under CHA."""
    both = ours.targets.keys() & theirs.targets.keys()
    return SharedSites(
        sites=len(both),
        open=len(both & ours.open),
        theirs=sum(len(theirs.targets[place]) for place in both),
        ours=sum(len(ours.targets[place]) for place in both),
        ours_with_open=sum(len((cha if p in ours.open else ours).targets[p]) for p in both),
    )


def analyse(
    jars: Sequence[Path], algorithm: str, *flags: str | Path, cold: bool = False
) -> Analysed:
    named = cache(Method)

    def shrink(fields: dict[str, Any]) -> object:
        return named(*fields.values()) if len(fields) == 3 and "descriptor" in fields else fields

    done = _callgraph(jars, MAIN, algorithm, "--json", *flags, cold=cold)
    return Analysed(done.cost, json.loads(done.output, object_hook=shrink))


def summarise(jars: Sequence[Path], main: str, algorithm: str) -> tuple[Cost, int]:
    """Without the JSON, whose size is not linear. Returns the inputs' reachable methods too."""
    done = _callgraph(jars, main, algorithm)
    (methods,) = re.findall(r"([\d,]+) of them in the inputs", done.output)
    return done.cost, int(methods.replace(",", ""))


def _callgraph(
    jars: Sequence[Path], main: str, algorithm: str, *flags: str | Path, cold: bool = False
) -> Finished:
    """A `cold` run has neither the JDK's facts nor the solvers' machine code on disk."""
    with TemporaryDirectory(prefix="jextant-benchmark-") as folder:
        caches = ["env", f"JEXTANT_CACHE={folder}", f"NUMBA_CACHE_DIR={folder}"] if cold else []
        options = ["--main", main, "--algorithm", algorithm, "--db", f"{folder}/db", *flags]
        return run_isolated([*caches, JEXTANT, "callgraph", *jars, *options], TIME_LIMIT)


def _method_of(fields: dict[str, Any]) -> Method:
    return Method(fields["class"], fields["method"], fields["descriptor"])
