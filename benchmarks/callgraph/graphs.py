"""What the benchmark keeps of a call graph, whoever made it."""

import sys
import time
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from tempfile import NamedTemporaryFile

from benchmarks.processes import MAXRSS_UNIT, Command, run
from jextant_bytecode.names import Method

# Soot cannot say which of a method's calls a site is, so those of one line and name count as one.
Place = tuple[Method, int, str]

_TIME_LIMIT = 1800
_WEIGHING = Path(__file__).with_name("weighing.py")


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_bytes: int


@dataclass(frozen=True)
class Graph:
    """`methods` and `edges` count the JDK too. `reached` and `targets` are the application's."""

    methods: int
    edges: int
    reached: frozenset[Method]
    targets: Mapping[Place, frozenset[Method]]
    open: frozenset[Place] = frozenset()


def timed(command: Command) -> tuple[Cost, str]:
    with NamedTemporaryFile() as peak:
        start = time.perf_counter()
        finished = run([sys.executable, "-IS", _WEIGHING, peak.name, *command], _TIME_LIMIT)
        cost = Cost(time.perf_counter() - start, int(peak.read()) * MAXRSS_UNIT)
    return cost, finished.output
