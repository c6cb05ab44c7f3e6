"""Expands files, folders and globs into the profiles that they name."""

import glob
import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from jextant_bytecode.errors import InputError
from jextant_bytecode.paths import real

_SUFFIX = ".jxp"


def find_profiles(given: Iterable[Path]) -> list[Path]:
    """A file counts each time that it is named. Folders and globs add those not yet counted."""
    paths = list(given)
    seen = {real(path) for path in paths if names_one_file(path)}
    files = []
    for path in paths:
        if names_one_file(path):
            files.append(path)
            continue
        for file in _search(path):
            if (place := real(file)) not in seen:
                seen.add(place)
                files.append(file)
    return files


def names_one_file(path: Path) -> bool:
    """Whether a path is neither a folder nor a glob. A name that exists is never a glob."""
    return not path.is_dir() and (os.path.lexists(path) or set(str(path)).isdisjoint("*?["))


def _search(path: Path) -> list[Path]:
    if path.is_dir():
        files, problem = sorted(_below(path)), f"the folder holds no {_SUFFIX} file"
    else:
        # `Path.glob` takes no absolute pattern, and lets `*` match hidden files.
        matches = map(Path, glob.glob(str(path), recursive=True))  # noqa: PTH207
        files = sorted(file for m in matches for file in (_below(m) if m.is_dir() else [m]))
        problem = "no profile matches the pattern"
    if not files:
        raise InputError(f"{path}: {problem}")
    return files


def _below(folder: Path) -> Iterator[Path]:
    """Hidden names are left out: they are locks, and profiles that are still being written."""
    for parent, folders, names in os.walk(folder, onerror=_refuse):
        folders[:] = [name for name in folders if not name.startswith(".")]
        for name in names:
            if name.endswith(_SUFFIX) and not name.startswith("."):
                yield Path(parent, name)


def _refuse(error: OSError) -> None:
    raise InputError(f"{error.filename}: cannot read the folder: {error.strerror}") from error
