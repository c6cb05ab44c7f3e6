"""The targets for the call graph of one program. Each function yields those that are missed."""

from collections.abc import Iterator
from dataclasses import dataclass

from benchmarks.callgraph.graphs import ExecutedEdges, SharedSites
from benchmarks.harness.processes import Cost

_LEAST_RECALL = 0.99
_LEAST_SPEEDUP = 2.0
_MOST_EDGES = 1.1


@dataclass(frozen=True)
class Side:
    cost: Cost
    recall: float


def against_run(algorithm: str, ours: Side, executed: ExecutedEdges) -> Iterator[str]:
    if algorithm == "vta" and ours.recall < _LEAST_RECALL:
        yield f"reaches {ours.recall:.1%} of the methods that ran"
    if lost := executed.lost:
        yield f"{len(lost)} executed edges are lost, such as: {lost[0]}"


def against_soot(ours: Side, soot: Side, shared: SharedSites) -> Iterator[str]:
    yield from costs(ours.cost, soot.cost, _LEAST_SPEEDUP)
    if ours.recall < soot.recall:
        yield f"recall {ours.recall:.2%}, and Soot's {soot.recall:.2%}"
    if (edges := shared.ours_with_open / shared.theirs) > _MOST_EDGES:
        yield f"{edges:.2f}× Soot's edges into the application"


def costs(ours: Cost, soot: Cost, least_speedup: float) -> Iterator[str]:
    if (speedup := soot.seconds / ours.seconds) < least_speedup:
        yield f"{speedup:.2f}× as fast as Soot"
    if ours.peak_bytes > soot.peak_bytes:
        yield "more memory than Soot"
