"""The targets of the call graphs."""

from collections.abc import Iterator

from benchmarks.callgraph.results import Contest, Results

_LEAST_RECALL = 0.99
_LEAST_SPEEDUP = 2.0
_MOST_EDGES = 1.1


def misses(results: Results) -> Iterator[str]:
    yield from results.errors
    for contest in results.contests:
        yield from (f"{contest.program}, {contest.algorithm}: {each}" for each in _of(contest))
    if len(results.growth) > 1:
        first, last = results.growth[0], results.growth[-1]
        times = last.copies / first.copies
        if (slower := last.cost.seconds / first.cost.seconds) > times:
            yield f"{times:g} times the code takes {slower:.1f} times as long"
        if (larger := last.cost.peak_bytes / first.cost.peak_bytes) > times:
            yield f"{times:g} times the code takes {larger:.1f} times the memory"


def _of(contest: Contest) -> Iterator[str]:
    ours, soot, shared = contest.ours, contest.soot, contest.shared
    if contest.algorithm == "vta" and ours.recall < _LEAST_RECALL:
        yield f"reaches {ours.recall:.1%} of the methods that ran"
    if lost := contest.executed.lost:
        yield f"{len(lost)} executed edges are lost, such as: {lost[0]}"
    if soot is None or shared is None:
        return
    if (speedup := soot.cost.seconds / ours.cost.seconds) < _LEAST_SPEEDUP:
        yield f"{speedup:.2f}× as fast as Soot"
    if contest.cold and contest.cold.seconds > soot.cost.seconds:
        yield "slower than Soot with a cold cache"
    if max(cost.peak_bytes for cost in (ours.cost, contest.cold) if cost) > soot.cost.peak_bytes:
        yield "more memory than Soot"
    if ours.recall < soot.recall:
        yield f"recall {ours.recall:.2%}, and Soot's {soot.recall:.2%}"
    if (edges := shared.ours_with_open / shared.theirs) > _MOST_EDGES:
        yield f"{edges:.2f}× Soot's edges into the application"
