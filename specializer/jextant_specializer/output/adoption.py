"""Recognises jextant's files in an output folder that has no record, as version 0.1.0 left none.

A specialized copy carries a list of guards, which names it and the other copies of its run. A name
proves nothing, since the user may have replaced the file. So a file is adopted only if its content
is what the run wrote, or if the file system's change time shows that nobody has touched it since.
"""

import filecmp
import json
import tempfile
import zlib
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path, PurePosixPath

from jextant_bytecode.archives import Record, open_archive, ownership, write_archive
from jextant_bytecode.archives.container import escapes
from jextant_bytecode.archives.units import is_signed
from jextant_bytecode.errors import InputError
from jextant_bytecode.names import internal_name
from jextant_profiler.java_command import Placement
from jextant_profiler.jxp import read_profiles
from jextant_specializer import metadata
from jextant_specializer.names import PROFILE_NAME, TUNING_NAME

# A run wrote its files to a staging folder, then renamed the top-level ones into place.
_WRITING_SECONDS = 60.0
_RENAMING_SECONDS = 0.05
_UNREADABLE = (InputError, OSError, ValueError, TypeError, KeyError, AttributeError, RecursionError)


@dataclass(frozen=True)
class Adoption:
    """`notices` name the files that stay although they may be stale copies."""

    record: Record = frozenset()
    notices: tuple[str, ...] = ()


@dataclass(frozen=True)
class _Run:
    """As one of its copies tells it. `proven` are known to be its files, and `world` the classes
    of its profile. `time` is when the run was renamed into place, if that still shows."""

    copies: Sequence[str]
    time: float | None
    proven: Collection[str] = ()
    world: set[str] = field(default_factory=set)


def adopt(
    folder: Path, placements: Sequence[Placement], files: Mapping[str, Path | None]
) -> Adoption:
    """`files` are those of the next output, each with its original if it has one."""
    runs = list(_listed_runs(folder, placements)) or list(_plain_runs(folder, placements, files))
    ours: set[str] = set()
    named: set[str] = set()
    for run in runs:
        # A copy named `.` shares the output folder with the user's files.
        inner = (ownership.names_below(folder, copy) for copy in run.copies if copy != ".")
        names = {name for name in chain(run.copies, *inner) if (folder / name).is_file()}
        named |= names
        ours |= {*run.proven, *_companions(folder, run, files)}
        ours |= {n for n in names - ours if _is_untouched(folder / n, run.time, _WRITING_SECONDS)}
        if "." in run.copies:
            named |= files.keys()
    ours |= {name for name in named - ours if _is_copy(folder / name, files.get(name))}
    notices = tuple(
        f"{folder / name}: may be a stale copy from an earlier run; delete it unless it is yours"
        for name in sorted(named - ours - files.keys())
    )
    return Adoption(ownership.record_of(folder, ours | ownership.folders_above(ours)), notices)


def _listed_runs(folder: Path, placements: Sequence[Placement]) -> Iterator[_Run]:
    """Looks only where copies go, since the folder may hold much else."""
    places = {folder, *((folder / each.name).parent for each in placements if each.name != ".")}
    for path in {folder, *(child for place in places for child in place.glob("*"))}:
        with suppress(*_UNREADABLE):
            yield from _listed_run(folder, path)


def _listed_run(folder: Path, copy: Path) -> Iterator[_Run]:
    name = copy.relative_to(folder).as_posix()
    if copy.is_dir():
        content = (copy / metadata.RESOURCE).read_bytes()
    else:
        with open_archive(copy) as archive:
            content = archive.resource(metadata.RESOURCE) or b""
    listed = json.loads(content)
    if listed["name"] != name:
        return
    if copy.is_dir():
        sums = {
            f"{internal_name(each['class'])}.class": each["crc32"] for each in listed["classes"]
        }
        intact = [
            file
            for file, crc in sums.items()
            if (copy / file).is_file() and zlib.crc32((copy / file).read_bytes()) == crc
        ]
        proven = [str(PurePosixPath(name, file)) for file in (metadata.RESOURCE, *intact)]
    else:
        proven = [name] if _is_as_packed(copy, content) else []
    time = _renamed_at(folder, proven[0]) if proven else None
    copies = [each for each in listed["inputs"] if each.strip("/") and not escapes(each)]
    yield _Run(copies, time, proven, set(listed["world"]))


def _is_as_packed(jar: Path, guards: bytes) -> bool:
    """jextant adds the list last. `jar`, `jarsigner` and `zip` each lay out a jar differently."""
    with open_archive(jar) as archive, tempfile.TemporaryDirectory(prefix="jextant-") as scratch:
        if is_signed(archive.top) or list(archive.top.sizes)[-1] != metadata.RESOURCE:
            return False
        again = Path(scratch, jar.name)
        write_archive(archive, again, {}, {metadata.RESOURCE: guards})
        return _is_copy(again, jar)


def _plain_runs(
    folder: Path, placements: Sequence[Placement], files: Mapping[str, Path | None]
) -> Iterator[_Run]:
    """A run that rewrote nothing, as after `--tune` found no gain, left no list."""
    tops = {
        top
        for each in placements
        for top in PurePosixPath(each.name).parts[:1]
        if not _has_time_of(folder / each.name, each.source)
    }
    times = {top: time for top in {*tops, PROFILE_NAME} if (time := _renamed_at(folder, top))}
    if with_profile := times.pop(PROFILE_NAME, None):
        copies = [top for top in times if abs(times[top] - with_profile) <= _RENAMING_SECONDS]
        if copies:
            yield _Run(copies, with_profile)
    elif times:
        time = min(times.values())
        untouched = [n for n in files if _is_untouched(folder / n, time, _WRITING_SECONDS)]
        if exact := [name for name in untouched if _is_copy(folder / name, files[name])]:
            yield _Run((), time, exact)


def _has_time_of(file: Path, original: Path) -> bool:
    """As after the user's `cp -p`, whose change time looks like that of a rename."""
    return file.exists() and file.stat().st_mtime_ns == original.stat().st_mtime_ns


def _renamed_at(folder: Path, name: str) -> float | None:
    """None if the top-level entry has been edited or copied since, as far as its times show."""
    if not (folder / name).exists():
        return None
    top = folder.joinpath(*PurePosixPath(name).parts[:1]).lstat()
    is_prompt = top.st_ctime - (folder / name).lstat().st_mtime < _WRITING_SECONDS
    # The rename came after the entry was written, and before the staging folder was removed.
    is_in_order = top.st_mtime_ns < top.st_ctime_ns <= folder.stat().st_mtime_ns
    return top.st_ctime if is_prompt and is_in_order else None


def _is_untouched(file: Path, time: float | None, lead: float) -> bool:
    """Unlike the modification time, the change time cannot be set back."""
    if time is None or not file.is_file():
        return False
    status = file.lstat()
    return status.st_mtime <= time and time - lead <= status.st_ctime <= time + _RENAMING_SECONDS


def _is_copy(file: Path, original: Path | None) -> bool:
    return original is not None and file.is_file() and filecmp.cmp(file, original, shallow=False)


def _companions(folder: Path, run: _Run, wanted: Collection[str]) -> Iterator[str]:
    """The files that `optimize` left beside the copies."""
    for name in (PROFILE_NAME, TUNING_NAME):
        if _is_untouched(folder / name, run.time, _RENAMING_SECONDS):
            yield name
    if run.time is None and run.world and PROFILE_NAME in wanted:
        with suppress(*_UNREADABLE):
            if metadata.listed_world(read_profiles([folder / PROFILE_NAME])) == run.world:
                yield PROFILE_NAME
