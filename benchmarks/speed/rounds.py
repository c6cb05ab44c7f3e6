"""How a specialized program is timed against its original, and the original against itself."""

import time
from collections.abc import Iterable, Iterator, Sequence
from statistics import median

from benchmarks.harness.turns import Cycle, Round, SteadyState, cycles, is_quiet, ratio
from jextant_specializer.compare.statistics import Estimate

# The sides of every round. Any further one is a rival.
ORIGINAL, SPECIALIZED, CONTROL = SIDES = ("original", "specialized", "control")


def warm_up(turns: Iterator[Cycle], deadline: float) -> None:
    """Takes cycles until every JIT is quiet, or until `time.monotonic` passes `deadline`.

    With one program running at a time, the JVMs that wait use the other cores to compile.
    """
    history = []
    for cycle in turns:
        history.append(cycle)
        if all(map(is_quiet, zip(*history, strict=True))) or time.monotonic() > deadline:
            return


def paired_paces(measured: Sequence[Cycle]) -> list[float]:
    """The original's median pace, over each side's median speedup within a cycle."""
    original = median(cycle[0].pace for cycle in measured)
    return [
        original / median(cycle[0].pace / cycle[side].pace for cycle in measured)
        for side in range(len(measured[0]))
    ]


STEADY_STATE = SteadyState(lambda jvms, deadline: warm_up(cycles(jvms), deadline), paired_paces)


def speedup(programs: Iterable[Sequence[Round]], side: str = SPECIALIZED) -> Estimate:
    return ratio(programs, ORIGINAL, side)
