"""Times a specialized program against its original, and the original against itself."""

import itertools
import time
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from statistics import median
from typing import Self

from benchmarks.processes import Command
from benchmarks.turns import Cycle, compiling_share, cycles, started
from jextant_specializer.compare.statistics import Estimate, summarize

ROUNDS = 5
# A multiple of the 6 orders in which three JVMs can take their turns.
MEASURED_CYCLES = 36
# A large program's JIT never quite stops. Below this share, its work no longer shows in the pace.
QUIET_SHARE = 0.1
QUIET_CYCLES = 24
SPARE_SECONDS = 120


@dataclass(frozen=True)
class Round:
    """What fresh JVMs showed. `compiling_share` is that of the measured turns.

    `rivals` has the speedups of other ways than jextant's, by name.
    """

    speedup: float
    control: float
    original_milliseconds: float
    warm_up_seconds: float
    compiling_share: float
    rivals: dict[str, float] = field(default_factory=dict)

    @classmethod
    def of(
        cls, measured: Sequence[Cycle], warm_up_seconds: float, rivals: Sequence[str] = ()
    ) -> Self:
        """Each cycle has a turn of the original, the specialized program, the control, and then
        of each rival."""
        speedup, control, *others = (
            median(cycle[0].pace / cycle[side].pace for cycle in measured)
            for side in range(1, len(measured[0]))
        )
        return cls(
            speedup=speedup,
            control=control,
            original_milliseconds=median(cycle[0].pace for cycle in measured),
            warm_up_seconds=warm_up_seconds,
            compiling_share=compiling_share(measured),
            rivals=dict(zip(rivals, others, strict=True)),
        )

    @property
    def settled(self) -> bool:
        return self.compiling_share <= QUIET_SHARE


@dataclass(frozen=True)
class Timing:
    """All the rounds of one program on the JDK of one release."""

    release: int
    speedup: Estimate
    control: Estimate
    original_milliseconds: float
    unsettled_rounds: int
    rounds: tuple[Round, ...]
    rivals: dict[str, Estimate]

    @classmethod
    def of(cls, release: int, rounds: Sequence[Round]) -> Self:
        return cls(
            release=release,
            speedup=summarize([one.speedup for one in rounds]),
            control=summarize([one.control for one in rounds]),
            original_milliseconds=median(one.original_milliseconds for one in rounds),
            unsettled_rounds=sum(not one.settled for one in rounds),
            rounds=tuple(rounds),
            rivals={n: summarize([one.rivals[n] for one in rounds]) for n in rounds[0].rivals},
        )


def time_round(
    original: Command,
    specialized: Command,
    warm_up_limit: float,
    number: int,
    rivals: Mapping[str, Command],
) -> Round:
    """`number` decides which side starts first. Raises BenchmarkError if the outputs differ.

    `warm_up_limit` is for three JVMs, and grows with each further one.
    """
    commands = (original, specialized, original, *rivals.values())
    limit = warm_up_limit * len(commands) / 3
    with started(commands, limit + SPARE_SECONDS, number) as jvms:
        turns = cycles(jvms)
        start = time.monotonic()
        warm_up(turns, start + limit)
        warm_up_seconds = time.monotonic() - start
        measured = list(itertools.islice(turns, MEASURED_CYCLES))
        return Round.of(measured, warm_up_seconds, list(rivals))


def warm_up(turns: Iterator[Cycle], deadline: float) -> None:
    """Takes cycles until every JIT is quiet, or until `time.monotonic` passes `deadline`.

    With one program running at a time, the JVMs that wait use the other cores to compile.
    """
    window: deque[Cycle] = deque(maxlen=QUIET_CYCLES)
    for cycle in turns:
        window.append(cycle)
        quiet = len(window) == QUIET_CYCLES and compiling_share(window) <= QUIET_SHARE
        if quiet or time.monotonic() > deadline:
            return
