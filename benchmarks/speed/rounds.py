"""How a specialized program is timed against its original, and the original against itself."""

import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from statistics import median

from benchmarks.harness.programs import PROGRAMS, Group
from benchmarks.harness.turns import Cycle, Round, Series, SteadyState, cycles, is_quiet, ratio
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
    """A rival that fails on a program counts as the original there."""

    def filled(one: Round) -> Round:
        return replace(one, milliseconds={side: one.milliseconds[ORIGINAL], **one.milliseconds})

    return ratio(([filled(one) for one in rounds] for rounds in programs), ORIGINAL, side)


def sides_of(programs: Iterable[Sequence[Round]]) -> list[str]:
    return list(dict.fromkeys(side for rounds in programs for side in rounds[0].milliseconds))


def by_group(series: Series) -> Iterator[tuple[Group, Series]]:
    for group in Group:
        if own := {name: each for name, each in series.items() if PROGRAMS[name].group is group}:
            yield group, own
