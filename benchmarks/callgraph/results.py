"""What a run of the benchmark finds."""

from dataclasses import dataclass, field
from typing import Any

from benchmarks.callgraph.graphs import Cost
from benchmarks.callgraph.judging import ExecutedEdges, SharedSites

# Each of our algorithms, and the mode of Spark that it stands beside.
RIVALS = {"vta": "vta", "points-to": "default"}


@dataclass(frozen=True)
class Side:
    cost: Cost
    methods: int
    edges: int
    recall: float


@dataclass
class Contest:
    """`soot` and `shared` stay None if Soot was left out, or failed."""

    program: str
    algorithm: str
    ours: Side
    executed: ExecutedEdges
    soot: Side | None = None
    shared: SharedSites | None = None
    cold: Cost | None = None


@dataclass(frozen=True)
class Growth:
    copies: int
    input_methods: int
    cost: Cost


@dataclass
class Results:
    """`measurements` has each program's, as `jextant callgraph --compare --json` gives them."""

    conditions: dict[str, str]
    contests: list[Contest] = field(default_factory=list)
    measurements: dict[str, list[dict[str, Any]]] = field(default_factory=dict)
    observed: dict[str, float] = field(default_factory=dict)
    growth: list[Growth] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
