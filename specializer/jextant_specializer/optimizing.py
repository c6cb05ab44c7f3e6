"""Records a command and specializes its own class path."""

import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from jextant_bytecode.archives import open_archive
from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.errors import InputError
from jextant_bytecode.jdk import find_jdk
from jextant_bytecode.progress import Progress
from jextant_profiler.java_command import JavaCommand, Placement
from jextant_profiler.jxp import read_profiles
from jextant_profiler.recording import NoProfileError, recording
from jextant_specializer.comparison import Comparison, run_once
from jextant_specializer.output import check_inputs
from jextant_specializer.respecializing import refuse_specialized
from jextant_specializer.result import Specialization
from jextant_specializer.settings import Settings
from jextant_specializer.specializing import specializing

PROFILE_NAME = "jextant.jxp"


@dataclass(frozen=True)
class Optimization:
    """`profile` is the recording, which is kept beside the copies."""

    profile: Path
    specialization: Specialization
    comparison: Comparison

    def to_json(self) -> dict[str, object]:
        own = {"profile": str(self.profile), "comparison": self.comparison.to_json()}
        return self.specialization.to_json() | own


@contextmanager
def specializing_command(
    command: JavaCommand,
    output: Path,
    *,
    extra: Sequence[Path],
    settings: Settings,
    workload: str | None,
    stdin: bytes | None,
    timeout: float | None,
    exclude: Sequence[Path],
    progress: Progress,
) -> Iterator[Specialization]:
    """Yields the result. The copies and the profile appear in `output` when the block ends."""
    find_jdk()
    placements = checked_placements(command, output, extra, exclude)
    with tempfile.TemporaryDirectory(prefix="jextant-") as scratch:
        profile = Path(scratch, PROFILE_NAME)
        progress("Recording")
        record_once(command, profile, workload, stdin, timeout)
        with specializing(
            placements, [profile], output, settings=settings, exclude=exclude, progress=progress
        ) as (result, staging):
            shutil.copy(profile, staging)
            yield result


def checked_placements(
    command: JavaCommand, output: Path, extra: Sequence[Path], exclude: Sequence[Path]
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
    return placements


def record_once(
    command: JavaCommand,
    profile: Path,
    workload: str | None,
    stdin: bytes | None,
    timeout: float | None,
) -> None:
    """A program may fail by design, as a linter does. One that ran none of its code did not."""
    with suppress(NoProfileError):
        with recording(command.arguments, profile) as arguments:
            run = run_once(arguments, workload=workload, stdin=stdin, timeout=timeout)
        if read_profiles([profile]).methods:
            return
    program = command.main_class or command.arguments[0]
    last_words = f": {' '.join(run.stderr_tail.splitlines()[:2])}" if run.stderr_tail else ""
    raise InputError(
        f"{program}: did not start, or left no profile (exit code {run.exit_code}){last_words}"
    )
