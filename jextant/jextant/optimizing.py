"""The commands that write specialized copies, explain them and run them."""

from collections.abc import Iterable
from pathlib import Path
from typing import Unpack

from jextant import arguments
from jextant.arguments import Options, PathLike, Paths, paths
from jextant.database import DEFAULT_DB, Store
from jextant_bytecode.progress import Progress, silent
from jextant_profiler.java_command import parse_java_command
from jextant_profiler.store.profiles import import_profiles
from jextant_specializer.compare import Comparison, Subject
from jextant_specializer.compare import compare as compare_runs
from jextant_specializer.explain import Explanation, explain_place
from jextant_specializer.optimize import Optimization, optimizing
from jextant_specializer.output.copies import under_own_names
from jextant_specializer.result import Specialization
from jextant_specializer.specialize import specializing
from jextant_specializer.storage import save_comparison, save_plan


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
    store, files = (
        Store(db),
        arguments.profiles(profiles, None if options.get("stress") else "profile"),
    )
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
    runs: int = 5,
    stdin: bytes | None = None,
    timeout: float | None = None,
    db: PathLike | None = DEFAULT_DB,
    progress: Progress = silent,
) -> Comparison:
    """Runs a `java` command as it is and on the copies in `folder`, `runs` times each.

    `inputs` are archives that are not on its class path. With `workload`, a shell command, the
    program is a server. `timeout` limits each run, in seconds.
    """
    store = Store(db)
    result = compare_runs(
        parse_java_command(arguments.words(command)),
        Path(folder),
        runs=runs,
        workload=workload,
        extra=paths(inputs),
        stdin=stdin,
        timeout=timeout,
        progress=progress,
    )
    store.save(lambda db, found: save_comparison(db, Path(folder), found), result)
    return result


def optimize(
    command: Iterable[PathLike],
    output: PathLike,
    *,
    inputs: Paths = (),
    tune: bool = False,
    tune_time: str | float | None = None,
    workload: str | None = None,
    runs: int = 5,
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
        store.save(lambda db, found: save_comparison(db, Path(output), found), result.comparison)
    store.save(import_profiles, [result.profile])
    return result


def _own_files(store: Store, tuning: PathLike | None) -> list[Path]:
    return store.files if tuning is None else [*store.files, Path(tuning)]
