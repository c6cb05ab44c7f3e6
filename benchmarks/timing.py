"""Times a specialized program against its original, and the original against itself."""

import itertools
import time
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import median
from typing import Self

from benchmarks.processes import Command
from benchmarks.turns import Cycle, compiling_share, cycles, started
from jextant_specializer.comparison.statistics import Estimate, summarize

ROUNDS = 5
# A multiple of the 6 orders in which three JVMs can take their turns.
MEASURED_CYCLES = 36
# A large program's JIT never quite stops. Below this share, its work no longer shows in the pace.
QUIET_SHARE = 0.1
QUIET_CYCLES = 24
SPARE_SECONDS = 120


@dataclass(frozen=True)
class Round:
    """What three fresh JVMs showed. `compiling_share` is that of the measured turns."""

    speedup: float
    control: float
    original_milliseconds: float
    warm_up_seconds: float
    compiling_share: float

    @classmethod
    def of(cls, measured: Sequence[Cycle], warm_up_seconds: float) -> Self:
        """Each cycle has a turn of the original, the specialized program and the control."""
        return cls(
            speedup=median(original.pace / other.pace for original, other, _ in measured),
            control=median(original.pace / other.pace for original, _, other in measured),
            original_milliseconds=median(original.pace for original, _, _ in measured),
            warm_up_seconds=warm_up_seconds,
            compiling_share=compiling_share(measured),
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

    @classmethod
    def of(cls, release: int, rounds: Sequence[Round]) -> Self:
        return cls(
            release=release,
            speedup=summarize([one.speedup for one in rounds]),
            control=summarize([one.control for one in rounds]),
            original_milliseconds=median(one.original_milliseconds for one in rounds),
            unsettled_rounds=sum(not one.settled for one in rounds),
            rounds=tuple(rounds),
        )


def time_round(original: Command, specialized: Command, warm_up_limit: float, number: int) -> Round:
    """`number` decides which side starts first. Raises BenchmarkError if the outputs differ."""
    commands = (original, specialized, original)
    with started(commands, warm_up_limit + SPARE_SECONDS, number) as jvms:
        turns = cycles(jvms)
        start = time.monotonic()
        warm_up(turns, start + warm_up_limit)
        warm_up_seconds = time.monotonic() - start
        return Round.of(list(itertools.islice(turns, MEASURED_CYCLES)), warm_up_seconds)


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
