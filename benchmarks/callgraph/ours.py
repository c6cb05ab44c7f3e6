"""Runs `jextant callgraph` as a user would."""

import json
import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.callgraph.graphs import Cost, Graph, Place, timed
from benchmarks.optimizer import JEXTANT
from jextant_bytecode.names import Method


@dataclass(frozen=True)
class Answer:
    """`document` is the JSON, with a `Method` for each method."""

    cost: Cost
    document: dict[str, Any]

    @property
    def measurement(self) -> dict[str, Any]:
        algorithm = self.document["algorithm"]
        found: list[dict[str, Any]] = self.document["measurements"]
        return next(each for each in found if each["algorithm"] == algorithm)

    def graph(self, classes: Collection[str]) -> Graph:
        """`classes` are the application's."""
        targets: dict[Place, frozenset[Method]] = defaultdict(frozenset)
        opens = set()
        for site in self.document["sites"]:
            place = (method_of(site), site["line"] or -1, site["callee"])
            targets[place] |= {each for each in site["targets"] if each.class_name in classes}
            if site["open"]:
                opens.add(place)
        reached = frozenset(m for m in self.document["methods"] if m.class_name in classes)
        size = self.measurement["program"]
        return Graph(size["methods"], size["edges"], reached, dict(targets), frozenset(opens))


def method_of(fields: dict[str, Any]) -> Method:
    return Method(fields["class"], fields["method"], fields["descriptor"])


def analyse(
    jars: Sequence[Path], main: str, algorithm: str, *flags: str | Path, cold: bool = False
) -> Answer:
    """A `cold` run has neither the JDK's facts nor the solvers' machine code on disk."""
    named = cache(Method)

    def shrink(fields: dict[str, Any]) -> object:
        return named(*fields.values()) if len(fields) == 3 and "descriptor" in fields else fields

    with TemporaryDirectory(prefix="jextant-benchmark-") as folder:
        caches = ["env", f"JEXTANT_CACHE={folder}", f"NUMBA_CACHE_DIR={folder}"] if cold else []
        options = ["--main", main, "--algorithm", algorithm, "--db", f"{folder}/db", "--json"]
        cost, output = timed([*caches, JEXTANT, "callgraph", *jars, *options, *flags])
    return Answer(cost, json.loads(output, object_hook=shrink))


def summarise(jars: Sequence[Path], main: str, algorithm: str) -> tuple[Cost, int]:
    """Without the JSON, whose size is not linear. Returns the inputs' reachable methods too."""
    with TemporaryDirectory(prefix="jextant-benchmark-") as folder:
        options = ["--main", main, "--algorithm", algorithm, "--db", f"{folder}/db"]
        cost, output = timed([JEXTANT, "callgraph", *jars, *options])
    (methods,) = re.findall(r"([\d,]+) of them in the inputs", output)
    return cost, int(methods.replace(",", ""))
