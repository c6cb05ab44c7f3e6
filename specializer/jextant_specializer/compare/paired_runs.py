"""Runs the two sides in alternation, and sums up."""

import math
from collections.abc import Sequence
from pathlib import Path

from jextant_bytecode.errors import InputError
from jextant_bytecode.progress import Progress, silent
from jextant_specializer.compare.result import Comparison, Outcome, Verdict
from jextant_specializer.compare.runs import Observation, Runner
from jextant_specializer.compare.statistics import summarize
from jextant_specializer.compare.subject import Subject
from jextant_specializer.compare.verdicts import Judgement, is_steady, judge

# Before a difference is reported, the original gets these further chances to differ from itself.
CONTROL_PAIRS = 2
# Each may take a whole timeout, and more of them would tell nothing new.
_MAX_FAILURES = 2
_AGREEING = (Outcome.SAME, Outcome.SAME_WHERE_STABLE)


def compare(subject: Subject, folder: Path, runs: int, progress: Progress = silent) -> Comparison:
    """Runs the subject as it is and on the copies in `folder`, `runs` times each.

    Raises InputError if the original cannot be run to its end.
    """
    check_runs(runs)
    command = subject.command
    with subject.runner() as runner:
        pairs = _Pairs(runner, command.arguments, subject.on_copies(folder, runner.scratch))
        paths = [path for pair in command.copies(folder, subject.extra).items() for path in pair]
        pairs.run(runs, "Comparing", progress)
        judgement = judge(pairs.originals, pairs.specialized, paths)
        if judgement.outcome not in _AGREEING:
            pairs.run(CONTROL_PAIRS, "Checking a difference", progress)
            judgement = judge(pairs.originals, pairs.specialized, paths)
    return _sum_up(pairs.originals, pairs.specialized, runs, judgement)


def check_runs(runs: int) -> None:
    if runs < 1:
        raise InputError(f"the number of runs must be at least 1, not {runs}")


class _Pairs:
    def __init__(self, runner: Runner, original: Sequence[str], redirected: Sequence[str]) -> None:
        self._runner = runner
        self._original = original
        self._redirected = redirected
        self.originals: list[Observation] = []
        self.specialized: list[Observation] = []

    def run(self, count: int, step: str, progress: Progress) -> None:
        """The sides take turns to go first, so that a drift in the machine's speed cancels out."""
        for pair in range(count):
            if sum(run.failure is not None for run in self.specialized) >= _MAX_FAILURES:
                break
            original_first = len(self.originals) % 2 == 0
            for turn, is_original in enumerate((original_first, not original_first)):
                progress(step, 2 * pair + turn, 2 * count)
                if is_original:
                    self.originals.append(self._runner.require(self._original))
                else:
                    self.specialized.append(self._runner.observe(self._redirected))
        progress(step, 2 * count, 2 * count)


def _sum_up(
    originals: Sequence[Observation],
    specialized: Sequence[Observation],
    runs: int,
    judgement: Judgement,
) -> Comparison:
    # The control pairs are left out: the number of timed runs is fixed beforehand.
    before = tuple(run.seconds for run in originals[:runs])
    after = tuple(run.seconds for run in specialized[:runs])
    estimate = summarize([old / new for old, new in zip(before, after, strict=True)])
    ended_alike = {run.ending for run in specialized} <= {run.ending for run in originals}
    interval = (estimate.low, estimate.high) if ended_alike else (0.0, math.inf)
    return Comparison(
        outcome=judgement.outcome,
        note=judgement.note,
        same_output=judgement.outcome in _AGREEING,
        same_stderr=len({run.stderr_digest for run in (*originals, *specialized)}) == 1,
        difference=judgement.difference,
        deterministic=is_steady(originals),
        exit_code=originals[0].exit_code,
        stderr_tail=originals[0].stderr_tail,
        original_seconds=before,
        specialized_seconds=after,
        speedup=estimate.mean,
        interval=interval,
        verdict=Verdict.of(*interval),
    )
