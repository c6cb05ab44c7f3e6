"""Builds the plans, races them, and has the winner prove itself in fresh runs."""

import tempfile
import time
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from jextant_analysis.matching import match_profiles
from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.progress import Progress
from jextant_profiler.java_command import Placement
from jextant_specializer.compare import Comparison, Subject, Verdict, compare
from jextant_specializer.output.copies import write_copies
from jextant_specializer.pipeline import Pipeline
from jextant_specializer.program import Program
from jextant_specializer.settings import Settings
from jextant_specializer.tune.plans import NO_REWRITES, PLANS
from jextant_specializer.tune.race import ORIGINAL, Times, race, speedup
from jextant_specializer.tune.result import Trial, Tuned

# The parts of the budget after which no further plan is built, and no further round is raced.
_BUILDING_ENDS = 1 / 3
_RACING_ENDS = 2 / 3
_FEWEST_PAIRS = 5
_MOST_PAIRS = 15


def tune(
    subject: Subject,
    placements: Sequence[Placement],
    profile: Path,
    settings: Settings,
    seconds: float,
    exclude: Sequence[Path],
    progress: Progress,
) -> Tuned:
    """However few the `seconds`, one plan is built, raced once and confirmed."""
    start = time.monotonic()
    with tempfile.TemporaryDirectory(prefix="jextant-") as scratch:
        variants = {name: replace(settings, tuning=tuning) for name, tuning in PLANS.items()}
        deadline = start + seconds * _BUILDING_ENDS
        folders, skipped = _build(
            variants, placements, profile, exclude, Path(scratch), deadline, progress
        )
        if not folders:
            note = "No plan that was tried finds anything to rewrite."
            return Tuned(_trials(skipped, {}), None, None, False, NO_REWRITES, note)
        racing = time.monotonic()
        with subject.runner() as runner:

            def run(name: str) -> float:
                progress(f"Timing the plans: {name}")
                if name == ORIGINAL:
                    return runner.require(subject.command.arguments).seconds
                return runner.observe(subject.on_copies(folders[name], runner.scratch)).seconds

            best, times = race(list(folders), run, start + seconds * _RACING_ENDS)
        # The number of pairs is fixed before any is run, or chance would get several tries.
        each = (time.monotonic() - racing) / sum(map(len, times.values()))
        affordable = int((start + seconds - time.monotonic()) / (2 * each))
        pairs = max(_FEWEST_PAIRS, min(_MOST_PAIRS, affordable))
        confirmation = compare(subject, folders[best], pairs, progress)
    return judged(_trials(skipped, times), best, confirmation)


def _build(
    variants: Mapping[str, Settings],
    placements: Sequence[Placement],
    profile: Path,
    exclude: Sequence[Path],
    scratch: Path,
    deadline: float,
    progress: Progress,
) -> tuple[dict[str, Path], dict[str, str]]:
    """The folder of each plan that is worth running, and for each other plan why it is not."""
    folders, skipped = dict[str, Path](), dict[str, str]()
    known = {frozenset[bytes](): "it rewrites nothing"}
    with open_class_path([each.source for each in placements], exclude=exclude) as classes:
        matched = match_profiles(classes, [profile])
        for done, (name, settings) in enumerate(variants.items()):
            if done and time.monotonic() > deadline:
                skipped[name] = "there was no time left"
                continue
            progress("Building plans", done, len(variants))
            program = Program(classes, matched, settings)
            built = Pipeline(program).build()
            content = frozenset(each.content for each in built.classes)
            if content in known:
                skipped[name] = known[content]
                continue
            known[content], folders[name] = f"it gives the same classes as {name}", scratch / name
            folders[name].mkdir()
            write_copies(program, placements, built.classes, {}, folders[name])
    return folders, skipped


def _trials(skipped: Mapping[str, str], times: Times) -> tuple[Trial, ...]:
    return tuple(
        Trial(name, tuning, skipped=skipped[name])
        if name in skipped
        else Trial(name, tuning, len(times[name]), speedup(times, name))
        for name, tuning in PLANS.items()
    )


def judged(trials: tuple[Trial, ...], best: str, confirmation: Comparison) -> Tuned:
    """A plan that changes the result is written all the same, so that the fault can be examined."""
    tuning = next(each.tuning for each in trials if each.name == best)
    if not confirmation.same_output:
        note = f'The plan "{best}" failed the check of its output. {confirmation.note}'
        return Tuned(trials, best, confirmation, False, tuning, note)
    low, high = confirmation.interval
    found = (
        f"{confirmation.speedup:.2f}x in {len(confirmation.original_seconds)} fresh pairs of runs"
        f" (95% interval {low:.2f}x to {high:.2f}x)"
    )
    if confirmation.verdict is Verdict.FASTER:
        return Tuned(trials, best, confirmation, True, tuning, f'Kept the plan "{best}": {found}.')
    note = (
        f'No plan beats the original beyond the noise. The best, "{best}", gave {found}.'
        " The copies have no rewrites."
    )
    return Tuned(trials, best, confirmation, False, NO_REWRITES, note)
