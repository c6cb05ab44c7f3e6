"""Checks that an output folder can be written, and that it would overwrite no input."""

import os
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from jextant_bytecode.errors import InputError, naming_os_errors
from jextant_bytecode.paths import real

UNWRITABLE = "cannot be written"


def output_name(source: Path) -> str:
    """An input's own name, under which it is written. `.` is named after the current folder."""
    name = source.resolve().name if source.name in ("", "..") else source.name
    return name or "root"


def check_output(folder: Path, inputs: Sequence[Path]) -> None:
    """Refuses a folder that cannot take each input under its own name without harming one."""
    with naming_os_errors(folder, UNWRITABLE):
        _check_writable(folder)
        for source in inputs:
            _check_outside(folder, source)
        check_overwrites(folder, map(output_name, inputs), inputs)


def check_destination(destination: Path, source: Path) -> None:
    """Refuses a place for the copy of `source` that is, holds or lies inside `source`."""
    _check_outside(destination, source)
    check_overwrites(destination.parent, [destination.name], [source])


def _check_writable(folder: Path) -> None:
    target = real(folder)
    nearest = next(path for path in (target, *target.parents) if os.path.lexists(path))
    if not nearest.is_dir():
        culprit = "it" if nearest == target else nearest
        raise InputError(f"{folder}: cannot be the output folder, because {culprit} is a file")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"{folder}: cannot be written: no permission to write in {nearest}")


def _check_outside(output: Path, source: Path) -> None:
    identity = _identities([source])
    if identity & _identities([output, real(output)]):
        raise InputError(f"{output}: the output would be the input {source}; choose another")
    # `-cp .` is too common to refuse. The caller leaves the output out when it reads that input.
    if identity & _identities(real(output).parents) and identity != _identities([Path()]):
        raise InputError(f"{output}: the output would lie inside the input {source}")


def check_overwrites(folder: Path, names: Iterable[str], inputs: Sequence[Path]) -> None:
    targets = {key: name for name in names for key in _identities([real(folder) / name])}
    for source in inputs:
        # An input also depends on each folder and link on the way to it.
        way = [source, *real(source).parents, *source.absolute().parents]
        if clashes := sorted(targets[key] for key in _identities(way) & targets.keys()):
            raise InputError(
                f"{folder / clashes[0]}: the output would overwrite the input {source};"
                " choose another output folder"
            )


def _identities(paths: Iterable[Path]) -> set[tuple[int, int]]:
    """The device and inode of each path that exists, which no link or spelling changes."""
    identities = set()
    for path in paths:
        with suppress(OSError):
            status = path.stat()
            identities.add((status.st_dev, status.st_ino))
    return identities
