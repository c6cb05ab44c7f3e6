"""What fresh JVMs, one a side, showed; and the ratios that follow from several such rounds."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from statistics import median
from typing import Self

from benchmarks.agent.sides import Side
from benchmarks.timing import QUIET_SHARE
from benchmarks.turns import Cycle, own_compiling_share
from jextant_specializer.compare.statistics import Estimate, summarize


@dataclass(frozen=True)
class Round:
    """`milliseconds` are those of an iteration, or for start-up those of the whole process."""

    milliseconds: Mapping[Side, float]
    compiling_shares: Mapping[Side, float] = field(default_factory=dict)
    warm_up_seconds: float = 0

    @classmethod
    def of(cls, sides: Iterable[Side], measured: Sequence[Cycle], warm_up_seconds: float) -> Self:
        """All of a side's time over all of its iterations: a median would hide rare slow turns."""
        turns = dict(zip(sides, zip(*measured, strict=True), strict=True))
        milliseconds = {
            side: sum(turn.nanoseconds for turn in own) / sum(turn.iterations for turn in own) / 1e6
            for side, own in turns.items()
        }
        shares = {side: own_compiling_share(own) for side, own in turns.items()}
        return cls(milliseconds, shares, warm_up_seconds)

    @property
    def still_compiling(self) -> list[Side]:
        return [side for side, share in self.compiling_shares.items() if share > QUIET_SHARE]


# The rounds of each program, by its name.
Series = Mapping[str, Sequence[Round]]


def ratio(programs: Iterable[Sequence[Round]], side: Side, base: Side) -> Estimate:
    """The time of `side` over that of `base`, in the rounds that all the programs have had.

    The programs are fixed and the JVMs are the sample: one mean over the programs for each round.
    """
    return summarize(
        [
            summarize([one.milliseconds[side] / one.milliseconds[base] for one in across]).mean
            for across in zip(*programs, strict=False)
        ]
    )


def added_milliseconds(rounds: Sequence[Round], side: Side) -> float:
    return median(one.milliseconds[side] - one.milliseconds[Side.PLAIN] for one in rounds)


def added_ratio(programs: Iterable[Sequence[Round]], side: Side, base: Side) -> float | None:
    """The time that `side` adds to the plain runs over the time that `base` adds, if it adds any.

    Differences can be negative, so they are summed over the programs and have no geometric mean.
    """
    added = [(added_milliseconds(one, side), added_milliseconds(one, base)) for one in programs]
    by_base = sum(other for _, other in added)
    return sum(own for own, _ in added) / by_base if by_base > 0 else None
