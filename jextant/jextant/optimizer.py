"""The functions that write specialized copies, run them, and trace a fault to its rewrite."""

import io
from collections.abc import Iterable
from pathlib import Path
from typing import Unpack

from jextant import arguments
from jextant.arguments import Options, PathLike, Paths, paths
from jextant.database import DEFAULT_DB, Store
from jextant_bytecode.progress import Progress, silent
from jextant_profiler.java_command import parse_java_command
from jextant_profiler.store.profiles import import_profiles
from jextant_specializer.bisect import Bisection, find_culprit
from jextant_specializer.compare import Comparison, Subject, paired_runs
from jextant_specializer.explain import Explanation, explain_place
from jextant_specializer.optimize import Optimization, optimizing
from jextant_specializer.output.copies import under_own_names
from jextant_specializer.result import Specialization
from jextant_specializer.retrace import Retraced, Retracer, read_mapping
from jextant_specializer.specialize import specializing
from jextant_specializer.storage import save_comparison, save_plan

DEFAULT_RUNS = 5


def specialize(
    inputs: Paths,
    profiles: Paths,
    output: PathLike,
    *,
    classpath: Paths = (),
    db: PathLike | None = DEFAULT_DB,
    progress: Progress = silent,
    **options: Unpack[Options],
) -> Specialization:
    """Writes a specialized copy of each input to the folder `output`, under its own name."""
    store = Store(db)
    files = arguments.profiles(profiles, None if options.get("stress") else "profile")
    with specializing(
        under_own_names(paths(inputs, "input")),
        files,
        Path(output),
        libraries=arguments.libraries(classpath),
        settings=arguments.settings(options),
        exclude=_own_files(store, options.get("tuning")),
        progress=progress,
    ) as (result, _):
        store.save(import_profiles, files)
        store.save(save_plan, result)
    return result


def explain(place: str, *, db: PathLike = DEFAULT_DB) -> Explanation:
    """What the last plan did at `pkg.Class.method` or `pkg.Class.method:LINE`, and why."""
    return explain_place(place, Path(db))


def compare(
    folder: PathLike,
    command: Iterable[PathLike],
    *,
    inputs: Paths = (),
    workload: str | None = None,
    runs: int = DEFAULT_RUNS,
    stdin: bytes | None = None,
    timeout: float | None = None,
    db: PathLike | None = DEFAULT_DB,
    progress: Progress = silent,
) -> Comparison:
    """Runs a `java` command as it is and on the copies in `folder`, `runs` times each.

    `inputs` are archives that are not on its class path. With `workload`, a shell command, the
    program is a server. `timeout` limits each run, in seconds.
    """
    store, parsed = Store(db), parse_java_command(arguments.words(command))
    subject = Subject(parsed, paths(inputs), workload, stdin, timeout)
    result = paired_runs.compare(subject, Path(folder), runs, progress)
    store.save(save_comparison, Path(folder), result)
    return result


def optimize(
    command: Iterable[PathLike],
    output: PathLike,
    *,
    inputs: Paths = (),
    tune: bool = False,
    tune_time: str | float | None = None,
    workload: str | None = None,
    runs: int = DEFAULT_RUNS,
    stdin: bytes | None = None,
    timeout: float | None = None,
    db: PathLike | None = DEFAULT_DB,
    progress: Progress = silent,
    **options: Unpack[Options],
) -> Optimization:
    """`record`, `specialize` and `compare` in one step, on the command's own class path.

    With `tune`, several plans are tried for `tune_time`, in seconds or such as `"5m"`.
    """
    store, words, extra = Store(db), arguments.words(command), paths(inputs)
    with optimizing(
        Subject(parse_java_command(words), extra, workload, stdin, timeout),
        Path(output),
        settings=arguments.settings(options),
        tuning_seconds=arguments.tuning_seconds(tune, tune_time, options),
        runs=runs,
        exclude=_own_files(store, options.get("tuning")),
        progress=progress,
    ) as result:
        store.save(save_plan, result.specialization)
        store.save(save_comparison, Path(output), result.comparison)
    store.save(import_profiles, [result.profile])
    return result


def bisect(
    command: Iterable[PathLike],
    profiles: Paths = (),
    *,
    inputs: Paths = (),
    workload: str | None = None,
    stdin: bytes | None = None,
    timeout: float | None = None,
    progress: Progress = silent,
    **options: Unpack[Options],
) -> Bisection:
    """Finds the rewrite of a `java` command's class path that changes its output or exit code.

    The options are those of `optimize`. Without `profiles`, the command is recorded first.
    """
    parsed = parse_java_command(arguments.words(command))
    return find_culprit(
        Subject(parsed, paths(inputs), workload, stdin, timeout),
        arguments.profiles(profiles),
        settings=arguments.settings(options),
        progress=progress,
    )


def retrace(outputs: Paths, text: str) -> Retraced:
    """The text with its stack traces as the original program would have printed them.

    `outputs` are specialized archives, or folders that hold some.
    """
    retracer = retracer_for(outputs)
    retraced = "".join(map(retracer.line, io.StringIO(text, newline="")))
    return Retraced(retraced, retracer.removed, tuple(retracer.notices))


def retracer_for(outputs: Paths) -> Retracer:
    return Retracer(read_mapping(paths(outputs, "specialized jar")))


def _own_files(store: Store, tuning: PathLike | None) -> list[Path]:
    return store.files if tuning is None else [*store.files, Path(tuning)]
