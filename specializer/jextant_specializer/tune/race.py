"""Finds the fastest of several commands by successive halving, within a deadline."""

import math
import time
from collections.abc import Callable, Mapping, Sequence
from statistics import fmean

ORIGINAL = "original"
# The rounds between one halving and the next.
_ROUNDS = 3

Times = Mapping[str, Sequence[float]]


def race(
    names: Sequence[str],
    run: Callable[[str], float],
    deadline: float,
    clock: Callable[[], float] = time.monotonic,
) -> tuple[str, Times]:
    """The winner, and each entrant's seconds round by round. `ORIGINAL` runs too, as a yardstick.

    A round is run whole, so that all meet the same machine. The first is run whatever the time.
    """
    times: dict[str, list[float]] = {name: [] for name in (ORIGINAL, *names)}
    left, each = list(names), 0.0
    while not times[ORIGINAL] or (len(left) > 1 and clock() + each * (len(left) + 1) < deadline):
        entrants, start = [ORIGINAL, *left], clock()
        first = len(times[ORIGINAL]) % len(entrants)
        for name in (*entrants[first:], *entrants[:first]):
            times[name].append(run(name))
        each = (clock() - start) / len(entrants)
        left.sort(key=lambda name: -speedup(times, name))
        if len(times[ORIGINAL]) % _ROUNDS == 0:
            left = left[: (len(left) + 1) // 2]
    return left[0], times


def speedup(times: Times, name: str) -> float:
    """Over the original, in the rounds that the entrant took part in."""
    pairs = zip(times[ORIGINAL], times[name], strict=False)
    return math.exp(fmean(math.log(original / own) for original, own in pairs))
