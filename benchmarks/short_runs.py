"""Times whole processes that end before the JIT has done much, start-up included."""

import time

from benchmarks.processes import BenchmarkError, Command, run
from jextant_specializer.compare.statistics import Estimate, summarize

ITERATIONS = 3
PAIRS = 20


def time_short_runs(original: Command, specialized: Command) -> Estimate:
    """The specialized program's time over the original's. The sides take turns to go first."""
    commands, ratios = (original, specialized), []
    for pair in range(PAIRS):
        seconds, outputs = {}, set()
        for side in (pair % 2, 1 - pair % 2):
            start = time.perf_counter()
            outputs.add(run(commands[side]).output)
            seconds[side] = time.perf_counter() - start
        if len(outputs) > 1:
            raise BenchmarkError(f"the sides' outputs differ: {', '.join(sorted(outputs))}")
        ratios.append(seconds[1] / seconds[0])
    return summarize(ratios)
