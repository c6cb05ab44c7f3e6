"""The results of the agent experiment, by program name: its tables, and which targets apply."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from statistics import median

from benchmarks.agent import targets
from benchmarks.agent.accuracy import POINTS, Accuracy
from benchmarks.agent.rounds import added_milliseconds, added_ratio
from benchmarks.agent.sides import TOOLS, Side
from benchmarks.harness.programs import PROGRAMS, REAL_PROGRAMS
from benchmarks.harness.results import Finding, Results, Table, notes
from benchmarks.harness.turns import Round, Series, ratio, shortcomings

Pairs = Sequence[tuple[Side, Side]]

_START_UP: Pairs = [*((tool, Side.PLAIN) for tool in TOOLS), (Side.SAMPLED, Side.JACOCO)]
_STEADY_STATE: Pairs = [(Side.CONTROL, Side.PLAIN), *_START_UP]
_SAME_SPEED: Pairs = [(Side.SAMPLED, Side.EXACT), (Side.CONTROL, Side.EXACT)]
_GUARDS: Pairs = [(Side.GUARDS, Side.PLAIN), (Side.CONTROL, Side.PLAIN)]


@dataclass(frozen=True)
class Rewrites:
    """How many each profile led to. `identical` jars differ at most in their lists of guards."""

    sampled: int
    exact: int
    identical: bool


@dataclass
class AgentResults(Results):
    """In `same_speed`, a side is the jars specialized from that profile, and runs with no agent.

    In `guards`, every side runs the same specialized jars.
    """

    steady_state: Series = field(default_factory=dict)
    start_up: Series = field(default_factory=dict)
    accuracy: dict[str, Accuracy] = field(default_factory=dict)
    rewrites: dict[str, Rewrites] = field(default_factory=dict)
    same_speed: Series = field(default_factory=dict)
    guards: Series = field(default_factory=dict)

    def sections(self) -> Iterator[Table]:
        yield from _in_turns("Steady state", self.steady_state, _STEADY_STATE)
        yield _ratios("Start-up", self.start_up, _START_UP)
        yield from (_added(self.start_up), self._accuracy(), self._rewrites())
        yield from _in_turns("Speed of those jars", self.same_speed, _SAME_SPEED)
        yield from _in_turns("Guards mode", self.guards, _GUARDS)

    def targets(self) -> Iterator[Finding]:
        if self.steady_state:
            yield from targets.steady_state(self.steady_state)
        if self.start_up:
            yield from targets.start_up(self.start_up)
        if self.accuracy:
            yield targets.accuracy(self.accuracy)
        if identical := self._with_identical_jars():
            yield Finding(True, f"both profiles give the same jars: {', '.join(identical)}")
        if self.same_speed:
            yield from targets.same_speed(self.same_speed)
        if self.guards:
            yield targets.guards(self.guards)

    def omissions(self) -> list[str]:
        real, compared = set(REAL_PROGRAMS), {*self.same_speed, *self._with_identical_jars()}
        lists = {
            "steady state not measured": real - self.steady_state.keys(),
            "start-up not measured": real - self.start_up.keys(),
            "guards mode not measured": real - self.guards.keys(),
            "accuracy not measured": real - self.accuracy.keys(),
            "specialized jars not compared": PROGRAMS.keys() - compared,
            **shortcomings([self.steady_state, self.start_up, self.same_speed, self.guards]),
            # Not a failure by itself: identity hash codes and timing steer some programs.
            "other methods ran in the two recordings": {
                n for n, one in self.accuracy.items() if one.missing_methods or one.extra_methods
            },
        }
        return notes(lists)

    def _with_identical_jars(self) -> list[str]:
        return [name for name, rewrites in self.rewrites.items() if rewrites.identical]

    def _accuracy(self) -> Table:
        header = ["Program", "Hot sites", f"Within {POINTS} points", "Worst, points", "Worst site"]
        header += ["Calls, sampled / exact", "Error of a site's count", "Methods run"]
        rows = []
        for name, one in self.accuracy.items():
            missing, extra = len(one.missing_methods), len(one.extra_methods)
            methods = f"{missing} missing, {extra} extra" if missing or extra else "the same"
            row = [name, one.hot_sites, f"{one.close_sites / one.hot_sites:.1%}"]
            row += [f"{one.worst_points:.1f}", f"`{one.worst_site}`", f"{one.total_ratio:.3f}"]
            rows.append([*row, f"{one.count_error:.1%}", f"{one.methods}: {methods}"])
        return Table("Accuracy of sampling", header, rows)

    def _rewrites(self) -> Table:
        rows = [
            [name, each.sampled, each.exact, "identical, not timed" if each.identical else "differ"]
            for name, each in self.rewrites.items()
        ]
        header = ["Program", "Rewrites, sampled", "Rewrites, exact", "Jars"]
        return Table("Jars specialized from each profile", header, rows)


def _groups(series: Series, everything: str) -> Iterator[tuple[str, list[list[Round]]]]:
    """Each program by itself, then all of them."""
    yield from ((name, [rounds]) for name, rounds in series.items())
    if series:
        yield everything, list(series.values())


def _ratios(title: str, series: Series, pairs: Pairs) -> Table:
    base = pairs[0][1]
    times = {n: f"{median(r.milliseconds[base] for r in rs):.1f}" for n, rs in series.items()}
    rows = [
        [name, times.get(name, ""), *(ratio(programs, *pair) for pair in pairs)]
        for name, programs in _groups(series, "**Geometric mean**")
    ]
    return Table(title, ["Program", f"{base}, ms", *(f"{a} / {b}" for a, b in pairs)], rows)


def _in_turns(title: str, series: Series, pairs: Pairs) -> Iterator[Table]:
    """The ratios, and how busy each side's JIT still was."""
    yield _ratios(title, series, pairs)
    sides = dict.fromkeys(side for rounds in series.values() for side in rounds[0].milliseconds)
    rows = []
    for name, rounds in series.items():
        row = [name, len(rounds), f"{median(one.warm_up_seconds for one in rounds):.0f}"]
        for side in sides:
            share = median(one.compiling_shares[side] for one in rounds)
            row.append(f"{sum(side in one.still_compiling for one in rounds)} ({share:.0%})")
        rows.append(row)
    title += ": rounds still compiling when timed (and the JIT's median time over the program's)"
    yield Table(title, ["Program", "Rounds", "Warm-up, s", *sides], rows)


def _added(series: Series) -> Table:
    rows = []
    for name, programs in _groups(series, "**Sum**"):
        added = (sum(added_milliseconds(rounds, tool) for rounds in programs) for tool in TOOLS)
        versus = added_ratio(programs, Side.SAMPLED, Side.JACOCO)
        rows.append([name, *map(round, added), "" if versus is None else f"{versus:.2f}×"])
    header = ["Program", *(f"{tool}, ms" for tool in TOOLS), "sampled / JaCoCo"]
    return Table("Start-up: added time", header, rows)
