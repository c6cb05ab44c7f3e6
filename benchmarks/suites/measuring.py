"""Trains on half of a suite, specializes its library, and runs the whole on each copy."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from pathlib import Path

import jextant
from benchmarks.modes import Mode
from benchmarks.suites.catalogue import Suite
from benchmarks.suites.judging import Verdict, judge
from benchmarks.suites.running import Runner

# Before a difference counts, each side gets these further chances to end otherwise.
_REPEATS = 2


@dataclass(frozen=True)
class Measurement:
    """Of the `tests`, so many are `passed` by the original. `executed` counts the guards that sent
    a call to new code. Each stands for one rewritten site or more."""

    setting: str
    tests: int
    passed: int
    rewritten: int
    executed: int
    verdict: Verdict


def measure(suite: Suite, runner: Runner, modes: Sequence[Mode]) -> Iterator[Measurement]:
    profile, everything = runner.folder / "training.jxp", runner.classes
    runner.run("training", runner.library, everything[::2], _agent(profile, "sampled", suite))
    originals = [runner.run("original", runner.library, everything)]
    passed = sum(each.status == "SUCCESSFUL" for each in originals[0].values())
    for mode, stress in product(modes, (False, True)):
        setting = mode + "-stress" * stress
        result = jextant.specialize(
            runner.library,
            profile,
            runner.folder / setting,
            classpath=runner.others,
            whole_program=mode.is_whole_program,
            loads=mode.is_whole_program,
            stress=stress,
            db=None,
        )
        copy, runs = result.files[0], []
        for attempt in range(1 + _REPEATS):
            if attempt == len(originals):
                originals.append(runner.run("original", runner.library, everything))
            runs.append(runner.run(setting, copy, everything))
            if not (verdict := judge(originals, runs, suite.documented)).different:
                break
        executed = _executed(suite, runner, copy) if result.rewrites else 0
        counts = (len(originals[0]), passed, len(result.rewrites), executed)
        yield Measurement(setting, *counts, verdict)


def _executed(suite: Suite, runner: Runner, copy: Path) -> int:
    """This takes a run of its own, so that the one that is compared has no agent."""
    counts = runner.folder / "guards.jxp"
    runner.run("counting", copy, runner.classes, _agent(counts, "guards", suite))
    return sum(guard.hits > 0 for guard in jextant.monitor(counts, db=None).guards)


def _agent(profile: Path, mode: str, suite: Suite) -> str:
    profile.unlink(missing_ok=True)
    options = f"destfile={profile},mode={mode},includes={suite.package}.*"
    return f"-javaagent:{jextant.agent_path()}={options}"
