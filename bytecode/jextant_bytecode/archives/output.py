"""The output folder: never on top of an input, and written whole or not at all."""

import errno
import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from jextant_bytecode.errors import InputError
from jextant_bytecode.paths import real

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def output_name(source: Path) -> str:
    """An input's own name, under which it is written. `.` is named after the current folder."""
    name = source.resolve().name if source.name in ("", "..") else source.name
    return name or "root"


def check_output(folder: Path, inputs: Sequence[Path]) -> None:
    """Refuses a folder that cannot take each input under its own name without harming one."""
    try:
        _check_writable(folder)
        for source in inputs:
            _check_outside(folder, source)
        _check_overwrites(folder, map(output_name, inputs), inputs)
    except OSError as error:
        raise _unwritable(folder, error) from error


def check_destination(destination: Path, source: Path) -> None:
    """Refuses a place for the copy of `source` that is, holds or lies inside `source`."""
    _check_outside(destination, source)
    _check_overwrites(destination.parent, [destination.name], [source])


@contextmanager
def staged_output(folder: Path, inputs: Sequence[Path]) -> Iterator[Path]:
    """Yields an empty folder, and moves its children into `folder` if the block succeeds.

    Each replaces the file or folder of its name. After any exception, `folder` is as it was.
    """
    check_output(folder, inputs)
    with ExitStack() as cleanup:
        try:
            work = _make_work_folder(real(folder), cleanup)
        except OSError as error:
            raise _unwritable(folder, error) from error
        try:
            yield work / "new"
        except InputError as error:
            # The user knows the files by the places that they were to have.
            raise InputError(str(error).replace(str(work / "new"), str(folder))) from error
        except OSError as error:
            if error.errno in _NO_ROOM:
                raise _unwritable(folder, error) from error
            raise
        names = sorted(child.name for child in (work / "new").iterdir())
        _check_overwrites(folder, names, inputs)
        try:
            _swap(names, work.parent, work / "new", work / "old")
        except OSError as error:
            raise _unwritable(folder, error) from error
        cleanup.pop_all()
        shutil.rmtree(work, ignore_errors=True)


def _make_work_folder(folder: Path, cleanup: ExitStack) -> Path:
    """It lies inside `folder` to be on the same file system, where a rename needs no room."""
    for missing in reversed([path for path in (folder, *folder.parents) if not path.exists()]):
        cleanup.callback(_remove_if_empty, missing)
        missing.mkdir(exist_ok=True)
    work = Path(tempfile.mkdtemp(prefix=".jextant-", dir=folder))
    cleanup.callback(shutil.rmtree, work, ignore_errors=True)
    (work / "new").mkdir()
    (work / "old").mkdir()
    return work


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()


def _swap(names: Sequence[str], folder: Path, new: Path, old: Path) -> None:
    """The jars of one run belong together, so a failure midway undoes the earlier moves."""
    try:
        for name in names:
            if os.path.lexists(folder / name):
                (folder / name).rename(old / name)
            (new / name).rename(folder / name)
    except BaseException:
        for name in names:
            if not os.path.lexists(new / name):
                (folder / name).rename(new / name)
            if os.path.lexists(old / name):
                (old / name).rename(folder / name)
        raise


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


def _check_overwrites(folder: Path, names: Iterable[str], inputs: Sequence[Path]) -> None:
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
    """What those paths that exist lead to, whatever the links and the spelling on the way."""
    identities = set()
    for path in paths:
        with suppress(OSError):
            status = path.stat()
            identities.add((status.st_dev, status.st_ino))
    return identities


def _unwritable(folder: Path, error: OSError) -> InputError:
    return InputError(f"{folder}: cannot be written: {error.strerror or error}")
