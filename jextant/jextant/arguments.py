"""Lets callers of the API give paths as strings or path objects, singly or in a sequence."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path

from jextant_analysis.callgraph import Algorithm
from jextant_bytecode.errors import InputError
from jextant_profiler.java_command.search_paths import split_class_path
from jextant_profiler.jxp import find_profiles
from jextant_profiler.live.attachment import parse_duration
from jextant_specializer.settings import Budget, LoadSettings, Settings, Target, Tuning
from jextant_specializer.tune import read_tuning

DEFAULT_TUNE_TIME = "10m"

PathLike = str | os.PathLike[str]
Paths = PathLike | Iterable[PathLike]
Patterns = str | Iterable[str]
Weights = Mapping[str, float] | Mapping[Path, float] | Iterable[tuple[PathLike, float]]


def paths(given: Paths, required: str | None = None) -> list[Path]:
    """`required` names what must not be missing."""
    found = [Path(each) for each in ([given] if isinstance(given, str | os.PathLike) else given)]
    if required and not found:
        raise InputError(f"no {required} given")
    return found


def profiles(given: Paths, required: str | None = None) -> list[Path]:
    """Each may be a folder or a glob."""
    return find_profiles(paths(given, required))


def weights(given: Weights) -> list[tuple[Path, float]]:
    pairs = given.items() if isinstance(given, Mapping) else given
    return [(Path(path), weight) for path, weight in pairs]


def libraries(given: Paths) -> list[Path]:
    """Each may be a whole class path, as `java -cp` takes it."""
    return [
        entry
        for path in paths(given)
        for entry in ([path] if path.exists() else split_class_path(str(path), wildcards=True))
    ]


def words(command: Iterable[PathLike]) -> list[str]:
    if isinstance(command, str):
        raise InputError(f"{command}: give the command as a list of its words")
    return [os.fspath(word) for word in command]


def algorithm(name: str) -> Algorithm:
    try:
        return Algorithm(name)
    except ValueError:
        raise InputError(f"{name}: no such algorithm; expected {', '.join(Algorithm)}") from None


def settings(
    *,
    target: str,
    whole_program: bool,
    clones: bool,
    inline: bool,
    preload: bool,
    keep: Patterns,
    budget: int | str | None,
    strip_signatures: bool,
    stress: bool,
    loads: LoadSettings,
    tuning: PathLike | None = None,
) -> Settings:
    patterns = (keep,) if isinstance(keep, str) else tuple(keep)
    if not all(pattern.strip() for pattern in patterns):
        raise InputError("--keep: the pattern is empty; expected a class or a method")
    if stress and budget is not None:
        raise InputError("--budget: the stress setting has no budget")
    limit = Budget() if budget is None else Budget.parse(str(budget))
    if stress and tuning is not None:
        raise InputError("--tuning: the stress setting makes every rewrite, whatever the tuning")
    jit = _target(target)
    tuned = Tuning() if tuning is None else read_tuning(Path(tuning), jit)
    return Settings(
        target=jit,
        whole_program=whole_program,
        clones=clones,
        strip_signatures=strip_signatures,
        preload=preload,
        budget=limit,
        stress=stress,
        inline=inline,
        keep=patterns,
        loads=loads,
        tuning=tuned,
    )


def tuning_seconds(
    tune: bool, duration: str | float | None, *, stress: bool, tuning: PathLike | None
) -> float | None:
    """None if there is to be no tuning. A duration asks for it too."""
    if not tune and duration is None:
        return None
    if stress or tuning is not None:
        raise InputError(f"--tune: cannot go with --{'stress' if stress else 'tuning'}")
    return parse_duration(DEFAULT_TUNE_TIME if duration is None else duration)


def loads(wanted: bool | None, *, only: bool, checked: bool) -> LoadSettings:
    if wanted is False and (only or checked):
        raise InputError(f"--{'only' if only else 'check'}-loads: cannot go with --no-loads")
    return LoadSettings(bool(wanted or only or checked), only, checked)


def _target(name: str) -> Target:
    try:
        return Target(name)
    except ValueError:
        raise InputError(f"{name}: no such target; expected {' or '.join(Target)}") from None
