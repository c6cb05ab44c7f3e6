"""The results of the call graph experiment: its tables and its targets."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from benchmarks.callgraph.graphs import ExecutedEdges, SharedSites
from benchmarks.harness.processes import Cost
from benchmarks.harness.programs import REAL_PROGRAMS
from benchmarks.harness.results import Results, Row, Table, notes

_LEAST_RECALL = 0.99
_LEAST_SPEEDUP = 2.0
_MOST_EDGES = 1.1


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
class CallGraphResults(Results):
    """`measurements` has each program's, as `jextant callgraph --compare --json` gives them."""

    contests: list[Contest] = field(default_factory=list)
    measurements: dict[str, list[dict[str, Any]]] = field(default_factory=dict)
    observed: dict[str, float] = field(default_factory=dict)
    growth: list[Growth] = field(default_factory=list)

    def sections(self) -> Iterator[Table]:
        contests = sorted(self.contests, key=lambda each: each.algorithm, reverse=True)
        for title, header, cells in _CONTEST_TABLES:
            rows = [[c.program, c.algorithm, *row] for c in contests if (row := cells(c))]
            yield Table(title, ["Program", "Algorithm", *header], rows)
        algorithms = [each["algorithm"] for each in next(iter(self.measurements.values()), [])]
        for scope in ("program", "inputs"):
            title = f"Methods removed / edges removed / sites resolved, in percent: the {scope}"
            header = ["Program", "CHA's methods / edges / polymorphic sites", *algorithms[1:]]
            rows = [[name, *_removed(each, scope)] for name, each in self.measurements.items()]
            yield Table(title, header, rows)
        title = "Calls at sites with one target (and not open), in percent"
        yield Table(title, ["Program", *algorithms, "Profile"], list(self._monomorphic_shares()))
        header = ["Copies", "Reachable methods in them", "Seconds", "Peak MB"]
        rows = [[each.copies, each.input_methods, *_cost(each.cost)] for each in self.growth]
        yield Table("Growth of VTA", header, rows)

    def misses(self) -> Iterator[str]:
        for each in self.contests:
            yield from (f"{each.program}, {each.algorithm}: {miss}" for miss in _misses(each))
        if len(self.growth) > 1:
            first, last = self.growth[0], self.growth[-1]
            times = last.copies / first.copies
            if (slower := last.cost.seconds / first.cost.seconds) > times:
                yield f"{times:g} times the code takes {slower:.1f} times as long"
            if (larger := last.cost.peak_bytes / first.cost.peak_bytes) > times:
                yield f"{times:g} times the code takes {larger:.1f} times the memory"

    def omissions(self) -> list[str]:
        compared = {each.program for each in self.contests if each.soot}
        not_compared = notes({"not compared with Soot": set(REAL_PROGRAMS) - compared})
        return not_compared + ["growth not measured"] * (not self.growth)

    def _monomorphic_shares(self) -> Iterator[Row]:
        for name, found in self.measurements.items():
            cells = (f"{100 * m['monomorphic']:.0f} ({100 * m['proven']:.0f})" for m in found)
            yield name, *cells, f"{100 * self.observed[name]:.0f}"


def _misses(contest: Contest) -> Iterator[str]:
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


def _cost(cost: Cost) -> tuple[str, str]:
    return f"{cost.seconds:.1f}", f"{cost.peak_bytes / 1e6:,.0f}"


def _side(side: Side | None) -> Sequence[str]:
    if side is None:
        return ["–"] * 5
    return *_cost(side.cost), f"{side.recall:.1%}", f"{side.methods:,}", f"{side.edges / 1e6:.2f} M"


def _pairs(ours: Iterable[str], theirs: Iterable[str]) -> Row:
    return [" / ".join(pair) for pair in zip(ours, theirs, strict=True)]


def _beside_soot(contest: Contest) -> Row:
    return _pairs(_side(contest.ours), _side(contest.soot))


def _cold(contest: Contest) -> Row:
    cold, soot = contest.cold, contest.soot
    return _pairs(_cost(cold), _cost(soot.cost)) if cold and soot else ()


def _shared_edges(contest: Contest) -> Row:
    if not (shared := contest.shared):
        return ()
    ratios = (f"{n / shared.theirs:.2f}×" for n in (shared.ours, shared.ours_with_open))
    return shared.sites, f"{shared.open / shared.sites:.0%}", shared.theirs, *ratios


def _executed_edges(contest: Contest) -> Row:
    return contest.executed.total, contest.executed.only_open, len(contest.executed.lost)


_CONTEST_TABLES = (
    ("jextant / Soot", ["Seconds", "Peak MB", "Recall", "Methods", "Edges"], _beside_soot),
    ("With cold caches, jextant / Soot", ["Seconds", "Peak MB"], _cold),
    (
        "Edges into the application at shared sites",
        ["Sites", "Open", "Soot's edges", "Ours", "Ours with open sites at CHA's size"],
        _shared_edges,
    ),
    ("Executed edges", ["Edges", "Only open", "Lost"], _executed_edges),
)


def _removed(measurements: list[dict[str, Any]], scope: str) -> Iterator[str]:
    cha, *others = (each[scope] for each in measurements)
    yield f"{cha['methods']:,} / {cha['edges']:,} / {cha['polymorphic_sites']:,}"
    for size in others:
        shares = (
            size["methods_removed"] / cha["methods"],
            size["edges_removed"] / cha["edges"],
            (size["resolved"] + size["eliminated"]) / cha["polymorphic_sites"],
        )
        yield " / ".join(f"{100 * share:.0f}" for share in shares)
