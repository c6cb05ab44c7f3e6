"""Records which files of an output folder jextant wrote. All others are the user's."""

import hashlib
import json
import os
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

from jextant_bytecode.errors import InputError
from jextant_bytecode.paths import real

RECORD_NAME = ".jextant-output.json"
FOLDER = "folder"
_VERSION = 1
_NAMES_SHOWN = 10

# Pairs of a name, relative to the output folder, and a fingerprint. While an output is being
# replaced, a name has two.
Record = frozenset[tuple[str, str]]


def read_record(folder: Path) -> Record | None:
    """The folder's record, or None if it is missing or damaged."""
    with suppress(OSError, ValueError, TypeError, KeyError, RecursionError):
        if (folder / RECORD_NAME).is_file():
            content = json.loads((folder / RECORD_NAME).read_bytes())
            if content["version"] == _VERSION:
                return frozenset((str(name), str(mark)) for name, mark in content["written"])
    return None


def record_bytes(record: Record) -> bytes:
    lines = ",\n".join(map(json.dumps, sorted(record)))
    return f'{{"version": {_VERSION}, "written": [\n{lines}\n]}}\n'.encode()


def fingerprint(path: Path) -> str | None:
    """A file's SHA-256, or `FOLDER`. None for what jextant never writes, such as a link."""
    with suppress(OSError):
        if path.is_symlink():
            return None
        if path.is_dir():
            return FOLDER
        if path.is_file():
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    return None


def record_of(folder: Path, names: Iterable[str]) -> Record:
    """The present state of those names that lie in `folder`, with no link on the way."""
    root = real(folder)
    return frozenset(
        (name, mark)
        for name in names
        if os.path.lexists(root / name)
        and root in real(root / name).parents
        and real(root / name).relative_to(root).as_posix() == name
        and (mark := fingerprint(root / name))
    )


def unchanged(folder: Path, record: Record) -> Record:
    """The part of `record` that is still in `folder` as it was written."""
    return record & record_of(folder, {name for name, _ in record})


def names_below(folder: Path, name: str = "") -> Iterator[str]:
    """The files and folders below `folder / name`, relative to `folder`. Links are not followed."""
    for parent, folders, files in os.walk(folder / name):
        for child in (*folders, *files):
            yield Path(parent, child).relative_to(folder).as_posix()


def folders_above(names: Iterable[str]) -> set[str]:
    return {str(parent) for name in names for parent in PurePosixPath(name).parents[:-1]}


def check_vacant(
    folder: Path, files: Collection[str], folders: Collection[str], owned: Record
) -> None:
    """Refuses if a file that is not `owned` stands where these files and folders are to go."""
    ours = dict(owned)
    taken = {name for name in files if os.path.lexists(folder / name)}
    taken |= {
        inner for name in taken if ours.get(name) == FOLDER for inner in names_below(folder, name)
    }
    taken |= {
        name
        for name in {*folders, *folders_above([*files, *folders])}
        if (folder / name).is_symlink()
        or ((folder / name).exists() and not (folder / name).is_dir())
    }
    theirs = taken - ours.keys() - {".", RECORD_NAME}
    if (folder / RECORD_NAME).is_dir() or (folder / RECORD_NAME).is_symlink():
        theirs.add(RECORD_NAME)
    if theirs:
        raise InputError(_refusal(folder, sorted(theirs)))


def _refusal(folder: Path, names: list[str]) -> str:
    paths = ", ".join(str(folder / name) for name in names[:_NAMES_SHOWN])
    if len(names) > _NAMES_SHOWN:
        paths += f" and {len(names) - _NAMES_SHOWN} more"
    it = "it" if len(names) == 1 else "them"
    cause = f"jextant has no record of writing {it}, or the content has changed since"
    if (folder / RECORD_NAME).is_file() and read_record(folder) is None:
        cause = f"{folder / RECORD_NAME}, the record of what jextant wrote, cannot be read"
    return (
        f"{paths}: in the way of the output, and {cause};"
        f" move or delete {it}, or choose another output folder"
    )
