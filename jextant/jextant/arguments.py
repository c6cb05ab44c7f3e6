"""Checks the arguments of the API, and converts them to what the packages below take."""

import os
from collections.abc import Iterable, Mapping
from enum import StrEnum
from pathlib import Path
from typing import Any, TypedDict, TypeVar

from jextant_bytecode.errors import InputError
from jextant_profiler.java_command.search_paths import split_class_path
from jextant_profiler.jxp import find_profiles
from jextant_profiler.live.attachment import parse_duration
from jextant_specializer.settings import Budget, Settings, Target, Tuning
from jextant_specializer.tune import read_tuning

DEFAULT_TUNE_TIME = "10m"

PathLike = str | os.PathLike[str]
Paths = PathLike | Iterable[PathLike]
Patterns = str | Iterable[str]
Weights = Mapping[str, float] | Mapping[Path, float] | Iterable[tuple[PathLike, float]]
_Choice = TypeVar("_Choice", bound=StrEnum)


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


def choice(kind: type[_Choice], name: str) -> _Choice:
    """The member of an enum such as `Target`, from its name on the command line."""
    try:
        return kind(name)
    except ValueError:
        known = (" or " if len(kind) == 2 else ", ").join(kind)
        raise InputError(f"{name}: no such {kind.__name__.lower()}; expected {known}") from None


class Options(TypedDict, total=False):
    """The keyword arguments that `specialize`, `optimize` and `bisect` share.

    `keep` names classes and methods to leave alone. `stress` makes every legal rewrite, and needs
    no profile. `whole_program` and `loads` add the rewrites that rely on other classes' code.
    `tuning` is a file that `optimize` wrote with `tune`. `Settings` has the defaults.
    """

    target: str
    whole_program: bool
    clones: bool
    inline: bool
    preload: bool
    keep: Patterns
    budget: int | str | None
    strip_signatures: bool
    stress: bool
    loads: bool | None
    only_loads: bool
    check_loads: bool
    tuning: PathLike | None


def settings(options: Options) -> Settings:
    keep, budget, tuning = options.get("keep", ()), options.get("budget"), options.get("tuning")
    patterns = (keep,) if isinstance(keep, str) else tuple(keep)
    if not all(pattern.strip() for pattern in patterns):
        raise InputError("--keep: the pattern is empty; expected a class or a method")
    if options.get("stress") and budget is not None:
        raise InputError("--budget: the stress setting has no budget")
    if options.get("stress") and tuning is not None:
        raise InputError("--tuning: the stress setting makes every rewrite, whatever the tuning")
    only, checked = options.get("only_loads"), options.get("check_loads")
    if options.get("loads") is False and (only or checked):
        raise InputError(f"--{'only' if only else 'check'}-loads: cannot go with --no-loads")
    target = choice(Target, options.get("target", Target.C2))
    parsed: dict[str, Any] = {
        "target": target,
        "keep": patterns,
        "budget": Budget() if budget is None else Budget.parse(str(budget)),
        "loads": bool(options.get("loads") or only or checked),
        "tuning": Tuning() if tuning is None else read_tuning(Path(tuning), target),
    }
    return Settings(**{**options, **parsed})


def tuning_seconds(tune: bool, duration: str | float | None, options: Options) -> float | None:
    """None if there is to be no tuning. A duration asks for it too."""
    if not tune and duration is None:
        return None
    if (stress := options.get("stress")) or options.get("tuning") is not None:
        raise InputError(f"--tune: cannot go with --{'stress' if stress else 'tuning'}")
    return parse_duration(DEFAULT_TUNE_TIME if duration is None else duration)
