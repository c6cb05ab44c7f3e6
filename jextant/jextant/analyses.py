"""The functions that run the static analyses."""

from pathlib import Path

from jextant import arguments
from jextant.arguments import PathLike, Paths, paths
from jextant.database import DEFAULT_DB, Store
from jextant_analysis import extant
from jextant_analysis.callgraph import Algorithm, CallGraph
from jextant_analysis.callgraph.dot import check_dot, write_dot
from jextant_analysis.effects import Effects
from jextant_analysis.loops.hotness import rank
from jextant_analysis.loops.result import Loops
from jextant_analysis.matching import match_profiles
from jextant_analysis.storage import save_analysis, save_effects, save_loops, save_measurements
from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.progress import Progress, silent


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

    store, chosen = Store(db), arguments.choice(Algorithm, algorithm)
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


def effects(
    inputs: Paths,
    method: str | None = None,
    *,
    classpath: Paths = (),
    db: PathLike | None = DEFAULT_DB,
    progress: Progress = silent,
) -> Effects:
    """What each call in the inputs may modify, and which loads are redundant.

    `method` is like `pkg.Class.name`, and keeps the result to that method.
    """
    # Numba takes a while to load, which no other command should pay.
    from jextant_analysis.effects.analysis import analyze

    store, libraries = Store(db), arguments.libraries(classpath)
    with open_class_path(paths(inputs, "input"), libraries, progress=progress) as classes:
        result = analyze(classes, method, progress)
    store.save(save_effects, result)
    return result


def loops(
    inputs: Paths,
    profiles: Paths = (),
    *,
    main: str | None = None,
    classpath: Paths = (),
    db: PathLike | None = DEFAULT_DB,
    progress: Progress = silent,
) -> Loops:
    """Which loops of the inputs are parallel, and which cannot throw. Profiles only rank them.

    With the class `main`, the callers are those of that program. Otherwise they are unknown.
    """
    from jextant_analysis.loops import analyze_loops

    store, libraries = Store(db), arguments.libraries(classpath)
    files = arguments.profiles(profiles)
    with open_class_path(paths(inputs, "input"), libraries, progress=progress) as classes:
        matched = match_profiles(classes, files) if files else None
        result = rank(classes, analyze_loops(classes, main, progress=progress), matched)
    store.save(save_loops, result)
    return result
