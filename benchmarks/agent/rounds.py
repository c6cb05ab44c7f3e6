"""How the agent's rounds are warmed up and timed, and the time that a tool adds to them."""

import time
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from statistics import median

from benchmarks.agent.sides import Side
from benchmarks.harness.processes import Process
from benchmarks.harness.turns import Cycle, Round, SteadyState, Turn, cycles, is_quiet, take_turn

# Nothing is measured in warm-up, so it may keep both cores of a small machine busy.
_WARMING_AT_ONCE = 2


def added_milliseconds(rounds: Sequence[Round], side: Side) -> float:
    return median(one.milliseconds[side] - one.milliseconds[Side.PLAIN] for one in rounds)


def added_ratio(programs: Iterable[Sequence[Round]], side: Side, base: Side) -> float | None:
    """The time that `side` adds to the plain runs over the time that `base` adds, if it adds any.

    Differences can be negative, so they are summed over the programs and have no geometric mean.
    """
    added = [(added_milliseconds(one, side), added_milliseconds(one, base)) for one in programs]
    by_base = sum(other for _, other in added)
    return sum(own for own, _ in added) / by_base if by_base > 0 else None


def _warm_up(jvms: Sequence[Process], deadline: float) -> None:
    """Gives turns until every JIT is quiet, or until `time.monotonic` passes `deadline`."""
    histories: list[list[Turn]] = [[] for _ in jvms]
    running: dict[Future[Turn], int] = {}
    with ThreadPoolExecutor(_WARMING_AT_ONCE) as pool:
        while True:
            idle = {n: turns for n, turns in enumerate(histories) if n not in running.values()}
            side = next_to_warm(idle) if time.monotonic() < deadline else None
            if side is not None and len(running) < _WARMING_AT_ONCE:
                running[pool.submit(take_turn, jvms[side])] = side
            elif running:
                for turn in wait(running, return_when=FIRST_COMPLETED).done:
                    histories[running.pop(turn)].append(turn.result())
            else:
                break
    # A JVM that went quiet early has lost its place in the processor's caches since.
    next(cycles(jvms))


def next_to_warm(histories: Mapping[int, Sequence[Turn]]) -> int | None:
    """Of the JVMs whose JIT is still busy, the one that has done the fewest iterations.

    The JIT goes by counts, so equal time would leave the sides with slow probes less compiled.
    """
    busy = [side for side, turns in histories.items() if not is_quiet(turns)]
    return min(busy, key=lambda side: sum(t.iterations for t in histories[side]), default=None)


def total_paces(measured: Sequence[Cycle]) -> list[float]:
    """All of a side's time over all of its iterations: a median would hide rare slow turns."""
    return [
        sum(turn.nanoseconds for turn in own) / sum(turn.iterations for turn in own) / 1e6
        for own in zip(*measured, strict=True)
    ]


STEADY_STATE = SteadyState(_warm_up, total_paces)
