"""The commands that analyse reads and writes. They raise `InputError` on bad input."""

from jextant import arguments
from jextant.arguments import PathLike, Paths, paths
from jextant.database import DEFAULT_DB, Store
from jextant_analysis.effects import Effects
from jextant_analysis.loops.hotness import Loops, rank
from jextant_analysis.matching import match_profiles
from jextant_analysis.storage import save_effects, save_loops
from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.progress import Progress, silent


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
