"""The functions that record, merge and report profiles."""

from collections.abc import Iterable
from pathlib import Path

from jextant import arguments
from jextant.arguments import PathLike, Paths, Weights, paths
from jextant.database import DEFAULT_DB, Store
from jextant_bytecode.errors import InputError
from jextant_bytecode.progress import Progress, silent
from jextant_profiler.jit.flight_recorder import recording_jit
from jextant_profiler.jxp import read_sum
from jextant_profiler.live import attachment
from jextant_profiler.live.attachment import Attachment
from jextant_profiler.live.control import Action, LiveStatus, control
from jextant_profiler.merge import Merge, merge_files
from jextant_profiler.recording import Recording, recording, run_recorded
from jextant_profiler.report import Report, report_run
from jextant_profiler.store.profiles import import_profiles

DEFAULT_DURATION = "30s"


def record(
    command: Iterable[PathLike],
    output: PathLike,
    *,
    exact: bool = False,
    loops: bool = False,
    jit: bool = False,
    db: PathLike | None = None,
) -> Recording:
    """Runs a `java` command with the agent, on this process's streams, and writes its profile.

    With `jit` there is no agent, and the profile has where the time goes and what the JIT inlines.
    """
    store, words, file = Store(db), arguments.words(command), Path(output)
    if jit and (exact or loops):
        raise InputError(f"--{'exact' if exact else 'loops'}: is for the agent, and --jit has none")
    recorder = (
        recording_jit(words, file) if jit else recording(words, file, exact=exact, loops=loops)
    )
    result = run_recorded(recorder, file)
    store.save(import_profiles, [result.profile])
    return result


def attach(
    pid: int,
    output: PathLike,
    duration: str | float = DEFAULT_DURATION,
    *,
    exact: bool = False,
    includes: str = "",
    excludes: str = "",
    db: PathLike | None = None,
    progress: Progress = silent,
) -> Attachment:
    """Profiles a running JVM for `duration`, in seconds or such as `"5m"`, then removes the probes.

    `includes` and `excludes` are class name patterns joined by `:`, as for the agent.
    """
    store = Store(db)
    result = attachment.attach(
        pid,
        Path(output),
        duration,
        exact=exact,
        includes=includes,
        excludes=excludes,
        progress=progress,
    )
    store.save(import_profiles, [result.profile])
    return result


def live(pid: int, action: str = Action.STATUS) -> LiveStatus:
    """Has a running agent do `status`, `dump`, `reset`, `pause` or `resume`."""
    return control(pid, arguments.choice(Action, action))


def merge(
    profiles: Paths,
    output: PathLike,
    *,
    weights: Weights = (),
    db: PathLike | None = None,
    progress: Progress = silent,
) -> Merge:
    """Sums profiles into the file `output`. Their order and grouping make no difference.

    `weights` gives a file, folder or glob the number that its counts are multiplied by, and makes
    it an input if it is not one yet.
    """
    store, weighted = Store(db), arguments.weights(weights)
    given = paths(profiles, None if weighted else "profile")
    result = merge_files(given, Path(output), weighted, progress)
    store.save(import_profiles, [result.output])
    return result


def report(profiles: Paths, *, against: Paths = (), db: PathLike | None = DEFAULT_DB) -> Report:
    """The closed world and the hot methods and calls of the profiles taken together.

    `against` are the profiles of a second run, to be measured against that closed world.
    """
    store, files = Store(db), arguments.profiles(profiles, "profile")
    others = arguments.profiles(against)
    first = read_sum(files, needs_calls=bool(others))
    result = report_run(first, read_sum(others, needs_calls=True) if others else None)
    store.save(import_profiles, files)
    return result
