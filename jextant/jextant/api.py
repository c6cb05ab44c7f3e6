"""The functions that record, merge and report profiles, and that analyse calls.

Like all of the API, they raise `InputError` where the CLI exits with 2. Each stores its result in
the SQLite file `db`, unless that is None. Wherever profiles are taken, a folder or a glob will do.
"""

from collections.abc import Iterable
from pathlib import Path

from jextant import arguments
from jextant.arguments import PathLike, Paths, Weights, paths
from jextant.database import DEFAULT_DB, Store
from jextant_analysis import extant
from jextant_analysis.callgraph import CallGraph
from jextant_analysis.callgraph.dot import check_dot, write_dot
from jextant_analysis.storage import save_analysis, save_measurements
from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.errors import InputError
from jextant_bytecode.progress import Progress, silent
from jextant_profiler import recording
from jextant_profiler.jit.flight_recorder import recording_jit
from jextant_profiler.jxp import read_sum
from jextant_profiler.merge import Merge, merge_files
from jextant_profiler.report import Report, report_run
from jextant_profiler.store.profiles import import_profiles


def record(
    command: Iterable[PathLike],
    output: PathLike,
    *,
    exact: bool = False,
    loops: bool = False,
    jit: bool = False,
    db: PathLike | None = None,
) -> recording.Recording:
    """Runs a `java` command with the agent, on this process's streams, and writes its profile.

    With `jit` there is no agent, and the profile has where the time goes and what the JIT inlines.
    """
    store, words, file = Store(db), arguments.words(command), Path(output)
    if jit and (exact or loops):
        raise InputError(f"--{'exact' if exact else 'loops'}: is for the agent, and --jit has none")
    if jit:
        result = recording.run_recorded(recording_jit(words, file), file)
    else:
        result = recording.record(words, file, exact=exact, loops=loops)
    store.save(import_profiles, [result.profile])
    return result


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


def callgraph(
    inputs: Paths,
    main: str,
    algorithm: str = "vta",
    profiles: Paths = (),
    *,
    classpath: Paths = (),
    compare: bool = False,
    why: str | None = None,
    dot: PathLike | None = None,
    db: PathLike | None = DEFAULT_DB,
    progress: Progress = silent,
) -> CallGraph:
    """What the program that starts in the class `main` may call, with its libraries and the JDK.

    `compare` measures every algorithm. `why` names a method to find a path to, and `dot` a file for
    the inputs' part of the graph.
    """
    # Numba and SciPy take a second to load, which no other command should pay.
    from jextant_analysis.callgraph.analysis import CallGraphs

    store, chosen = Store(db), arguments.algorithm(algorithm)
    if dot is not None:
        check_dot(Path(dot))
    libraries, files = arguments.libraries(classpath), arguments.profiles(profiles)
    graphs = CallGraphs(paths(inputs, "input"), main, libraries, files, progress)
    result = graphs.result(chosen, compare=compare, why=why)
    if dot is not None:
        write_dot(result, Path(dot))
    store.save(save_measurements, result)
    return result


def analyze(
    inputs: Paths,
    profiles: Paths = (),
    *,
    main: str | None = None,
    world: Paths = (),
    optimistic: bool = False,
    classpath: Paths = (),
    db: PathLike | None = DEFAULT_DB,
    progress: Progress = silent,
) -> extant.Analysis:
    """The closed world, and the extant state of each virtual call that the inputs have in it.

    The world holds what the profiles ran, what the class `main` can reach, and what the files in
    `world` list. With none of those, it is all of the inputs.
    """
    store, libraries = Store(db), arguments.libraries(classpath)
    sources = extant.WorldSources(arguments.profiles(profiles), main, paths(world), libraries)
    with open_class_path(paths(inputs, "input"), libraries, progress=progress) as classes:
        result = extant.analyze(classes, sources, progress, optimistic=optimistic)
    store.save(save_analysis, result)
    return result
