"""Times several sides in turns, so that a change in the machine's speed affects them all alike.

In steady state, living JVMs get short turns, one at a time. The runner's `Main` is the other end.
"""

import itertools
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from statistics import median

from benchmarks.harness.processes import BenchmarkError, Command, Process, run
from benchmarks.harness.programs import Program
from benchmarks.harness.results import Row, Table, say
from jextant_specializer.compare.statistics import Estimate, summarize

TURN_MILLISECONDS = 50
ROUNDS = 5
# A multiple of the 6 orders in which three JVMs can take their turns.
MEASURED_CYCLES = 36
# A large program's JIT never quite stops. Below this share, its work no longer shows in the pace.
QUIET_SHARE = 0.1
QUIET_CYCLES = 24
SPARE_SECONDS = 120


@dataclass(frozen=True)
class Turn:
    """`compiled_milliseconds` is all the work of the JIT since the JVM began."""

    iterations: int
    nanoseconds: int
    compiled_milliseconds: int
    checksum: str

    @property
    def pace(self) -> float:
        """Milliseconds an iteration."""
        return self.nanoseconds / self.iterations / 1e6


Cycle = tuple[Turn, ...]


@dataclass(frozen=True)
class Round:
    """What fresh JVMs showed, one a side.

    `milliseconds` are those of an iteration in steady state, and else those of the whole process.
    """

    milliseconds: Mapping[str, float]
    compiling_shares: Mapping[str, float] = field(default_factory=dict)

    def __str__(self) -> str:
        return ", ".join(f"{side} {own:.2f} ms" for side, own in self.milliseconds.items())


Series = dict[Program, list[Round]]


@dataclass(frozen=True)
class SteadyState:
    """A way to time living JVMs.

    `warm_up` gives them turns until their JITs are quiet, or until `time.monotonic` passes a
    deadline. `paces` turns the measured cycles into each side's milliseconds an iteration.
    """

    warm_up: Callable[[Sequence[Process], float], None]
    paces: Callable[[Sequence[Cycle]], list[float]]

    def time(self, commands: Mapping[str, Command], number: int, warm_up_limit: float) -> Round:
        """The round's `number` decides which side starts first. The sides' outputs must agree.

        `warm_up_limit` is for three JVMs, and grows with each further one.
        """
        sides, limit = list(commands), warm_up_limit * len(commands) / 3
        first = number % len(sides)
        with ExitStack() as stack:
            started = {
                side: stack.enter_context(Process(commands[side], limit + SPARE_SECONDS))
                for side in sides[first:] + sides[:first]
            }
            jvms = [started[side] for side in sides]
            self.warm_up(jvms, time.monotonic() + limit)
            measured = list(itertools.islice(cycles(jvms), MEASURED_CYCLES))
            for jvm in jvms:
                jvm.finish()
        paces = dict(zip(sides, self.paces(measured), strict=True))
        shares = dict(zip(sides, map(compiling_share, zip(*measured, strict=True)), strict=True))
        return Round(paces, shares)


def time_whole_runs(commands: Mapping[str, Command], number: int) -> Round:
    """Runs the commands one after another, in the round's order. Their outputs must agree."""
    sides, orders = list(commands), balanced_orders(len(commands))
    runs = {sides[at]: run(commands[sides[at]]) for at in orders[number % len(orders)]}
    _require_alike([each.output for each in runs.values()])
    return Round({side: 1e3 * runs[side].cost.seconds for side in sides})


def repeat(time_round: Callable[[int], Round], count: int) -> list[Round]:
    """`time_round` is given the number of the round."""
    rounds = []
    for number in range(count):
        rounds.append(time_round(number))
        say(f"  {rounds[-1]}")
    return rounds


def ratio(programs: Iterable[Sequence[Round]], side: str, base: str) -> Estimate:
    """The time of `side` over that of `base`.

    The programs are fixed and the JVMs are the sample: one mean over the programs for each round.
    """
    return summarize(
        [
            summarize([one.milliseconds[side] / one.milliseconds[base] for one in across]).mean
            for across in zip(*programs, strict=True)
        ]
    )


def sides_of(series: Series) -> list[str]:
    """All its rounds have the same sides. The first is the one that the others are held against."""
    return list(next(iter(series.values()))[0].milliseconds)


def timing_tables(title: str, series: Series, pairs: Sequence[tuple[str, str]]) -> list[Table]:
    """The ratio of the times in each pair of sides, and the JVMs that were timed too early."""
    base, rows = sides_of(series)[0], list[Row]()
    for program, rounds in series.items():
        usual = median(one.milliseconds[base] for one in rounds)
        rows.append([program.name, f"{usual:.1f}", *(ratio([rounds], *pair) for pair in pairs)])
    rows.append(["**Geometric mean**", "", *(ratio(series.values(), *pair) for pair in pairs)])
    header = ["Program", f"{base}, ms", *(f"{side} / {other}" for side, other in pairs)]
    return [Table(title, header, rows), _still_compiling(title, series)]


def _still_compiling(title: str, series: Series) -> Table:
    rows = []
    for program, rounds in series.items():
        for side in rounds[0].compiling_shares:
            shares = [one.compiling_shares[side] for one in rounds]
            if busy := sum(share > QUIET_SHARE for share in shares):
                counts = f"{busy} of {len(rounds)}"
                rows.append([program.name, side, counts, f"{median(shares):.0%}"])
    header = ["Program", "Side", "Rounds", "The JIT's median time over the program's"]
    return Table(f"{title}: still compiling when timed", header, rows)


def balanced_orders(sides: int) -> list[tuple[int, ...]]:
    """A Williams design: each side is as often in each place, and right after each other side.

    It has one order for each side, or two if their number is odd.
    """
    zigzag = [(place + 1) // 2 if place % 2 else -(place // 2) for place in range(sides)]
    orders = [tuple((side + shift) % sides for side in zigzag) for shift in range(sides)]
    return orders + [order[::-1] for order in orders] if sides % 2 else orders


def cycles(jvms: Sequence[Process]) -> Iterator[Cycle]:
    """One turn of each JVM, listed as in `jvms` but taken in the balanced orders in succession."""
    for order in itertools.cycle(balanced_orders(len(jvms))):
        turns = {side: take_turn(jvms[side]) for side in order}
        cycle = tuple(turns[side] for side in sorted(turns))
        _require_alike([turn.checksum for turn in cycle])
        yield cycle


def compiling_share(turns: Sequence[Turn]) -> float:
    """The JIT's time over the program's in one JVM, since the first of its turns."""
    compiled = turns[-1].compiled_milliseconds - turns[0].compiled_milliseconds
    return compiled / (sum(turn.nanoseconds for turn in turns[1:]) / 1e6)


def is_quiet(turns: Sequence[Turn]) -> bool:
    """Whether the JIT of one JVM has done next to nothing in its latest turns."""
    return len(turns) >= QUIET_CYCLES and compiling_share(turns[-QUIET_CYCLES:]) <= QUIET_SHARE


def take_turn(jvm: Process) -> Turn:
    jvm.send(str(TURN_MILLISECONDS))
    answer = jvm.receive()
    try:
        iterations, nanoseconds, compiled, checksum = answer.split()
        return Turn(int(iterations), int(nanoseconds), int(compiled), checksum)
    except ValueError:
        raise BenchmarkError(f"a JVM answered its turn with {answer!r}") from None


def _require_alike(outputs: Sequence[str]) -> None:
    if len(set(outputs)) > 1:
        raise BenchmarkError(f"the sides' outputs differ: {', '.join(outputs)}")
