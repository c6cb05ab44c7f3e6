"""Builds an output in a staging folder, and puts it in place whole or not at all."""

import errno
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Collection, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from jextant_bytecode.archives import ownership
from jextant_bytecode.archives.output import UNWRITABLE, check_output, check_overwrites
from jextant_bytecode.archives.ownership import FOLDER, RECORD_NAME, Record
from jextant_bytecode.errors import InputError, naming_os_errors
from jextant_bytecode.paths import real

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_PREFIX = ".jextant-"
_STAGING_NAME = re.compile(r"\.jextant-[a-z0-9_]{8}")
_NEW, _REPLACED = "new", "replaced"


def is_staged(path: Path, folder: Path) -> bool:
    """Whether `path`, which lies below `folder`, is part of an unfinished output."""
    return any(map(_STAGING_NAME.fullmatch, path.relative_to(folder).parts))


@contextmanager
def staged_output(
    folder: Path,
    inputs: Sequence[Path],
    *,
    in_use: Sequence[Path] = (),
    adopted: Record = frozenset(),
) -> Iterator[Path]:
    """Yields an empty folder. If the block succeeds, its content replaces the earlier output.

    After any exception, `folder` is as it was. What the run reads, `inputs` and `in_use`, stays
    even if an earlier run wrote it. `adopted` stands in for the record of a folder that has none.
    """
    check_output(folder, inputs)
    with ExitStack() as cleanup:
        with naming_os_errors(folder, UNWRITABLE):
            work = _make_work_folder(real(folder), cleanup)
        try:
            yield work / _NEW
        except InputError as error:
            # The user knows the files by the places that they were to have.
            raise InputError(str(error).replace(str(work / _NEW), str(folder))) from error
        except OSError as error:
            if error.errno in _NO_ROOM:
                raise InputError(f"{folder}: {UNWRITABLE}: {error.strerror}") from error
            raise
        check_overwrites(folder, [child.name for child in (work / _NEW).iterdir()], inputs)
        with naming_os_errors(folder, UNWRITABLE), _lock(work.parent):
            _install(work, folder, {real(path) for path in (*inputs, *in_use)}, adopted)


@contextmanager
def as_installed(staging: Path, folder: Path) -> Iterator[None]:
    """Links the user's files of `folder` into `staging`, for a program that looks beside its jars.

    Afterwards the links are removed, and so is whatever the program has added.
    """
    staged = set(ownership.names_below(staging))
    ours = dict(ownership.unchanged(folder, ownership.read_record(folder) or frozenset()))
    for parent in ("", *(name for name in staged if (staging / name).is_dir())):
        for path in (folder / parent).glob("*"):
            name = path.relative_to(folder).as_posix()
            if not (name in staged or name in ours or name.startswith(_PREFIX)):
                with suppress(OSError):  # Not every file system has links.
                    (staging / name).symlink_to(path.absolute())
    yield
    for name in sorted(set(ownership.names_below(staging)) - staged, reverse=True):
        path = staging / name
        if path.is_dir() and not path.is_symlink():
            path.rmdir()
        else:
            path.unlink()


def _make_work_folder(folder: Path, cleanup: ExitStack) -> Path:
    """Makes the staging folder inside `folder`, where a rename needs no copy and no room."""
    for missing in reversed([path for path in (folder, *folder.parents) if not path.exists()]):
        cleanup.callback(_remove_if_empty, missing)
        missing.mkdir(exist_ok=True)
    with _lock(folder):
        for path in folder.iterdir():
            if _STAGING_NAME.fullmatch(path.name):
                _remove_if_abandoned(path)
        work = Path(tempfile.mkdtemp(prefix=_PREFIX, dir=folder))
        cleanup.callback(shutil.rmtree, work, ignore_errors=True)
        cleanup.enter_context(_lock(work))
    (work / _NEW).mkdir()
    (work / _REPLACED).mkdir()
    return work


def _remove_if_abandoned(work: Path) -> None:
    with suppress(OSError), _lock(work, wait=False) as is_locked:
        # Version 0.1.0 moved whole folders to `old`, with the user's files in them.
        parts = {part.name for part in work.iterdir() if part.name != "old" or any(part.iterdir())}
        if is_locked and parts <= {_NEW, _REPLACED}:
            shutil.rmtree(work)


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()


@contextmanager
def _lock(folder: Path, *, wait: bool = True) -> Iterator[bool]:
    """Locks a folder until the block or the process ends. Yields whether it got the lock.

    It does not if another run has the lock and `wait` is false, or if the system has no locks.
    """
    is_locked = False
    with ExitStack() as stack:
        if sys.platform != "win32":
            import fcntl

            with suppress(OSError):
                descriptor = os.open(folder, os.O_RDONLY | os.O_DIRECTORY)
                stack.callback(os.close, descriptor)
                fcntl.flock(descriptor, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))
                is_locked = True
        yield is_locked


def _install(work: Path, folder: Path, in_use: Collection[Path], adopted: Record) -> None:
    """Moves the staged files into place. The jars belong together, so a failure undoes all."""
    staging, root = work / _NEW, work.parent
    new = ownership.record_of(staging, set(ownership.names_below(staging)) - {RECORD_NAME})
    earlier = ownership.read_record(root)
    old = ownership.unchanged(root, adopted if earlier is None else earlier)
    folders = {name for name, mark in new if mark == FOLDER}
    ownership.check_vacant(folder, dict(new).keys() - folders, folders, old)
    read = {path for path in in_use if root in path.parents}
    record = (root / RECORD_NAME).read_bytes() if (root / RECORD_NAME).is_file() else None
    moves: list[tuple[Path, Path]] = []

    def move(source: Path, target: Path) -> None:
        moves.append((source, target))
        source.rename(target)

    try:
        # If the process is killed from here on, the next run knows the files of both outputs.
        _put_record(work, ownership.record_bytes(old | new))
        kept = set()
        for name, mark in sorted(old, reverse=True):
            path = root / name
            is_needed = mark == FOLDER and (name in folders or any(path.iterdir()))
            if is_needed or not read.isdisjoint([path, *path.parents]):
                kept.add((name, mark))
            else:
                move(path, work / _REPLACED / str(len(moves)))
        for name, mark in sorted(new):
            # A folder that is missing moves with all that is in it.
            if (staging / name).exists() and not (mark == FOLDER and (root / name).is_dir()):
                move(staging / name, root / name)
        _put_record(work, ownership.record_bytes(new | kept))
    except BaseException:
        for source, target in reversed(moves):
            if not source.exists():
                target.rename(source)
        if record is None:
            (root / RECORD_NAME).unlink(missing_ok=True)
        else:
            _put_record(work, record)
        raise


def _put_record(work: Path, content: bytes) -> None:
    draft = work / _REPLACED / RECORD_NAME
    draft.write_bytes(content)
    draft.replace(work.parent / RECORD_NAME)
