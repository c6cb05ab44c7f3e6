"""Times one round: in steady state, or from the start of the process to its end."""

import itertools
import time
from collections.abc import Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait

from benchmarks.agent.rounds import Round
from benchmarks.agent.sides import Side
from benchmarks.checking import require_same
from benchmarks.processes import Command, Process, run
from benchmarks.timing import MEASURED_CYCLES, QUIET_CYCLES, QUIET_SHARE, SPARE_SECONDS
from benchmarks.turns import Turn, balanced_orders, cycles, own_compiling_share, started, take_turn

# Nothing is measured in warm-up, so it may keep both cores of a small machine busy.
_WARMING_AT_ONCE = 2


def time_steady_state(commands: Mapping[Side, Command], warm_up_limit: float, number: int) -> Round:
    """`number` decides which side starts first. Raises BenchmarkError if the outputs differ."""
    with started(list(commands.values()), warm_up_limit + SPARE_SECONDS, number) as jvms:
        start = time.monotonic()
        _warm_up(jvms, start + warm_up_limit)
        warm_up_seconds = time.monotonic() - start
        turns = cycles(jvms)
        # A JVM that went quiet early has lost its place in the processor's caches since.
        next(turns)
        measured = list(itertools.islice(turns, MEASURED_CYCLES))
        for jvm in jvms:
            jvm.finish()
    return Round.of(commands, measured, warm_up_seconds)


def time_start_up(commands: Mapping[Side, Command], expected: str, number: int) -> Round:
    """Runs the commands one after another, in the order that `number` decides."""
    sides = list(commands)
    orders = balanced_orders(len(sides))
    milliseconds = {}
    for side in (sides[index] for index in orders[number % len(orders)]):
        start = time.perf_counter()
        output = run(commands[side]).output
        milliseconds[side] = (time.perf_counter() - start) * 1000
        require_same(expected, output)
    return Round({side: milliseconds[side] for side in sides})


def next_to_warm(histories: Mapping[int, Sequence[Turn]]) -> int | None:
    """Of the JVMs whose JIT is still busy, the one that has done the fewest iterations.

    The JIT goes by counts, so equal time would leave the sides with slow probes less compiled.
    """
    busy = [
        side
        for side, turns in histories.items()
        if len(turns) < QUIET_CYCLES or own_compiling_share(turns[-QUIET_CYCLES:]) > QUIET_SHARE
    ]
    return min(busy, key=lambda side: sum(t.iterations for t in histories[side]), default=None)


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
                return
