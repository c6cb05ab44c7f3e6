"""What the benchmark keeps of a call graph, whoever made it."""

import time
from collections.abc import Mapping
from dataclasses import dataclass

from benchmarks.processes import Command, run
from jextant_bytecode.names import Method

# Soot cannot say which of a method's calls a site is, so those of one line and name count as one.
Place = tuple[Method, int, str]

_TIME_LIMIT = 1800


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
    start = time.perf_counter()
    finished = run(command, _TIME_LIMIT)
    return Cost(time.perf_counter() - start, finished.peak_bytes), finished.output
