"""Records a command, specializes its own class path, and compares the two."""

import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path

from jextant_bytecode.archives import as_installed, open_archive
from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.errors import InputError
from jextant_bytecode.jdk import find_jdk
from jextant_bytecode.progress import Progress
from jextant_profiler.java_command import JavaCommand, Placement
from jextant_profiler.jxp import read_profiles
from jextant_profiler.recording import NoProfileError, recording
from jextant_specializer.compare import Comparison, Subject, compare
from jextant_specializer.compare.paired_runs import check_runs
from jextant_specializer.names import PROFILE_NAME, TUNING_NAME
from jextant_specializer.output.copies import check_inputs, claim_output
from jextant_specializer.output.recognition import refuse_specialized
from jextant_specializer.result import Specialization
from jextant_specializer.settings import Settings
from jextant_specializer.specialize import specializing
from jextant_specializer.tune import Tuned, tune, write_tuning


@dataclass(frozen=True)
class Optimization:
    """`profile` is the recording, which is kept beside the copies. So is the choice that was
    `tuned`, if one was."""

    profile: Path
    specialization: Specialization
    comparison: Comparison
    tuned: Tuned | None = None

    @property
    def passed(self) -> bool:
        """Whether no comparison found a difference."""
        confirmation = self.tuned.confirmation if self.tuned else None
        return all(each.same_output for each in (self.comparison, confirmation) if each)

    def to_json(self) -> dict[str, object]:
        own = {"profile": str(self.profile), "comparison": self.comparison.to_json()}
        return self.specialization.to_json() | own | {"tuning": self.tuned and self.tuned.to_json()}


@contextmanager
def optimizing(
    subject: Subject,
    output: Path,
    *,
    settings: Settings,
    tuning_seconds: float | None,
    runs: int,
    exclude: Sequence[Path],
    progress: Progress,
) -> Iterator[Optimization]:
    """Yields the results. The copies and the profile appear in `output` when the block ends."""
    find_jdk()
    check_runs(runs)
    companions = [PROFILE_NAME] if tuning_seconds is None else [PROFILE_NAME, TUNING_NAME]
    placements = checked_placements(subject.command, output, subject.extra, exclude, companions)
    with tempfile.TemporaryDirectory(prefix="jextant-") as scratch:
        profile, tuned = Path(scratch, PROFILE_NAME), None
        progress("Recording")
        record_once(subject, profile)
        if tuning_seconds is not None:
            others = [output, *exclude]
            tuned = tune(subject, placements, profile, settings, tuning_seconds, others, progress)
            settings = replace(settings, tuning=tuned.chosen)
        with specializing(
            placements,
            [profile],
            output,
            settings=settings,
            exclude=exclude,
            companions=companions,
            progress=progress,
        ) as (result, staging):
            shutil.copy(profile, staging)
            if tuned:
                write_tuning(staging / TUNING_NAME, tuned.chosen, settings.target)
            with as_installed(staging, output):
                found = compare(subject, staging, runs, progress)
            if found.difference:
                found = replace(
                    found, difference=found.difference.replace(str(staging), str(output))
                )
            yield Optimization(output / PROFILE_NAME, result, found, tuned)


def checked_placements(
    command: JavaCommand,
    output: Path,
    extra: Sequence[Path],
    exclude: Sequence[Path],
    companions: Sequence[str] = (),
) -> list[Placement]:
    """Finds what is wrong with the inputs before the program is run."""
    # The JVM passes over a damaged jar on the class path, but the user would want to know.
    named = [path for path in command.class_path if path.is_file() and path.suffix == ".jar"]
    placements = command.placements(extra)
    sources = [placement.source for placement in placements]
    for path in sorted(set(named) - set(sources)):
        open_archive(path).close()
    if not placements:
        culprit = command.missing[0] if command.missing else command.arguments[0]
        cause = "no such file or folder" if command.missing else "the command names no classes"
        raise InputError(f"{culprit}: {cause}")
    with open_class_path(sources, exclude=[output, *exclude]) as classes:
        check_inputs(classes.inputs, placements, output, exclude)
        refuse_specialized(classes)
        claim_output(classes.inputs, placements, output, companions)
    return placements


def record_once(subject: Subject, profile: Path) -> None:
    """A program may fail by design, as a linter does. One that ran none of its code did not."""
    command = subject.command
    with suppress(NoProfileError):
        with recording(command.arguments, profile) as arguments, subject.runner() as runner:
            run = runner.require(arguments)
        if read_profiles([profile]).methods:
            return
    program = command.main_class or command.arguments[0]
    last_words = f": {' '.join(run.stderr_tail.splitlines()[:2])}" if run.stderr_tail else ""
    raise InputError(
        f"{program}: did not start, or left no profile (exit code {run.exit_code}){last_words}"
    )
