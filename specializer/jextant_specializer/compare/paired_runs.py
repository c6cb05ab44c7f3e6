"""Runs the two sides in alternation, and sums up."""

import math
import os
from collections.abc import Sequence
from pathlib import Path

from jextant_bytecode.errors import InputError
from jextant_bytecode.progress import Progress, silent
from jextant_profiler.java_command import JavaCommand, argfile_text
from jextant_specializer.compare.result import Comparison, Outcome, Verdict
from jextant_specializer.compare.runs import Observation, Runner, open_runner
from jextant_specializer.compare.statistics import summarize
from jextant_specializer.compare.verdicts import Judgement, is_steady, judge

# Before a difference is reported, the original gets these further chances to differ from itself.
CONTROL_PAIRS = 2
# Each may take a whole timeout, and more of them would tell nothing new.
_MAX_FAILURES = 2
# Linux takes 128 KiB in one argument, and macOS 256 KiB in all.
_MAX_COMMAND_BYTES = 100_000
_AGREEING = (Outcome.SAME, Outcome.SAME_WHERE_STABLE)


def compare(
    command: JavaCommand,
    folder: Path,
    *,
    runs: int = 5,
    workload: str | None = None,
    extra: Sequence[Path] = (),
    stdin: bytes | None = None,
    timeout: float | None = None,
    progress: Progress = silent,
) -> Comparison:
    """Runs `command` as it is and on the copies in `folder`, `runs` times each.

    With `workload`, a shell command, `command` is a server and the workload is what is compared.
    `timeout` limits each run. Raises InputError if the original cannot be run to its end.
    """
    check_runs(runs)
    redirected = command.redirected(folder, extra)
    paths = [path for pair in command.copies(folder, extra).items() for path in pair]
    with open_runner(workload, stdin, timeout) as runner:
        pairs = _Pairs(runner, command.arguments, fitted(redirected, command, runner.scratch))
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


def fitted(redirected: list[str], command: JavaCommand, scratch: Path) -> list[str]:
    """With wildcards and argument files written out, a command may be too long to start."""
    if sum(len(os.fsencode(word)) for word in redirected) <= _MAX_COMMAND_BYTES:
        return redirected
    # Within a file `@` is an ordinary character, so the launcher's own words lose their escape.
    own = len(redirected) - len(command.program_arguments)
    words = [word[1:] if word.startswith("@@") else word for word in redirected[1:own]]
    argfile = scratch / "arguments"
    argfile.write_bytes(os.fsencode(argfile_text([*words, *redirected[own:]])))
    return [redirected[0], f"@{argfile}"]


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
