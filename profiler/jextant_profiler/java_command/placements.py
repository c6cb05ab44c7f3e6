"""Where the copy of each input goes in the output folder, and which copies a folder holds."""

import itertools
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from jextant_bytecode.archives import open_archive, output_name
from jextant_bytecode.paths import real
from jextant_profiler.java_command.search_paths import SearchEntry


@dataclass(frozen=True)
class Placement:
    """An input, and the `name` of its copy relative to the output folder, with `/` in it.

    The name is `.` for the folder that a manifest names with `Class-Path: .`.
    """

    source: Path
    name: str


def place(entries: Sequence[SearchEntry], listed: Sequence[Path]) -> list[Placement]:
    """Names the copy of each entry.

    Entries that manifests tie together keep their layout. So do those in and beside a `listed`
    folder, one that the command searches whole, as with `lib/*`. The others lie at the top.

    Where a name is taken, the entry goes into a numbered folder. It is not renamed, because
    manifests and the names of automatic modules depend on file names.
    """
    names: dict[SearchEntry, PurePosixPath] = {}
    used = _UsedNames()
    paths = _layout_paths(entries, listed)
    for group in _groups(paths, listed):
        layout = _layout({entry: paths[entry] for entry in group})
        prefixes = itertools.chain([""], map(str, itertools.count(2)))
        prefix = next(p for p in prefixes if used.are_free(p / name for name in layout.values()))
        for entry, name in layout.items():
            names[entry] = prefix / name
            used.add(names[entry])
    return [Placement(entry.source, str(names[entry])) for entry in entries]


class _UsedNames:
    """The names in use, case-folded, since the file system may not tell cases apart."""

    def __init__(self) -> None:
        self._names: set[str] = set()
        self._folders: set[str] = set()

    def add(self, name: PurePosixPath) -> None:
        self._names.add(str(name).casefold())
        self._folders |= self._above(name)

    def are_free(self, names: Iterable[PurePosixPath]) -> bool:
        return not any(
            str(name).casefold() in self._names
            or str(name).casefold() in self._folders
            or self._above(name) & self._names
            for name in names
        )

    @staticmethod
    def _above(name: PurePosixPath) -> set[str]:
        return {str(parent).casefold() for parent in name.parents if parent.name}


def _layout_paths(
    entries: Sequence[SearchEntry], listed: Sequence[Path]
) -> dict[SearchEntry, Path]:
    """The path by which each entry is laid out.

    A link in a listed folder stays there, unless a manifest needs it beside its target's
    neighbours.
    """
    tied = {place for entry in entries if entry.links for place in (entry.location, *entry.links)}
    return {
        entry: _as_named(entry.source.parent) / entry.source.name
        if entry.source.parent in listed
        and entry.source.name != ".."
        and entry.location not in tied
        else entry.location
        for entry in entries
    }


def _groups(paths: Mapping[SearchEntry, Path], listed: Sequence[Path]) -> list[list[SearchEntry]]:
    """The sets of entries that keep their layout, in order of appearance."""
    at = {entry.location: entry for entry in paths}
    ties = [(entry, at.get(link, entry)) for entry in paths for link in entry.links]
    for root in map(_root_of, listed):
        ties += itertools.pairwise(entry for entry in paths if paths[entry].is_relative_to(root))
    group_of = {entry: [entry] for entry in paths}
    for one, another in ties:
        group, other = group_of[one], group_of[another]
        if group is not other:
            group += other
            group_of.update(dict.fromkeys(other, group))
    return list({id(group): group for group in group_of.values()}.values())


def _root_of(listed: Path) -> Path:
    """The folder of the application that a listed folder belongs to."""
    here, folder = real(Path()), _as_named(listed)
    return here if folder.is_relative_to(here) else folder.parent


def _as_named(folder: Path) -> Path:
    """The folder's absolute path, in which only the last part may be a link."""
    return real(folder) if folder.name == ".." else real(folder.parent) / folder.name


def _layout(paths: Mapping[SearchEntry, Path]) -> dict[SearchEntry, PurePosixPath]:
    # A jar's own folder may be in the group, and is then the base itself.
    base = Path(os.path.commonpath(list(paths.values())))
    if len(paths) == 1:
        base = base.parent
    return {entry: PurePosixPath(paths[entry].relative_to(base).as_posix()) for entry in paths}


def find_copies(placements: Sequence[Placement], folder: Path) -> dict[Path, Path]:
    """The copy in `folder` of each source that has one.

    `specialize` knows no command, and writes each input under its file name, or that of its folder
    of jars. So that is where a copy is looked for if it is not in its place.
    """
    copies = {
        placement.source: folder / placement.name
        for placement in placements
        if placement.name != output_name(placement.source)
        and _is_placed(placement, placements, folder)
    }
    namesakes: dict[str, list[Path]] = {}
    for placement in placements:
        name = output_name(placement.source)
        if placement.source not in copies and _is_placed(
            Placement(placement.source, name), placements, folder
        ):
            namesakes.setdefault(name, []).append(placement.source)
    for name, sources in namesakes.items():
        if folder / name not in copies.values():
            copies[_origin(folder / name, sources)] = folder / name
    for source in (each.source for each in placements if each.source not in copies):
        copy = folder / output_name(source.parent) / source.name
        if copy.is_file() and real(copy) != real(source) and copy not in copies.values():
            copies[source] = copy
    return copies


def _is_placed(placement: Placement, placements: Sequence[Placement], folder: Path) -> bool:
    source, copy = placement.source, folder / placement.name
    if not copy.exists() or real(copy) == real(source) or copy.is_dir() != source.is_dir():
        return False
    if not copy.is_dir():
        return True
    # A folder may be there only to hold other copies. If so, it lacks the source's own files.
    paths = [folder / other.name for other in placements]
    inner = {path.relative_to(copy).parts[0] for path in paths if copy in path.parents}
    own = {child.name for child in source.iterdir()} - inner
    return not inner or not own or any((copy / name).exists() for name in own)


def _origin(copy: Path, sources: Sequence[Path]) -> Path:
    """Of several inputs of one name, the first of those whose classes are most like the copy's."""
    if len(sources) == 1:
        return sources[0]
    classes = _class_names(copy)
    return min(sources, key=lambda source: len(classes ^ _class_names(source)))


def _class_names(path: Path) -> set[str]:
    with open_archive(path) as archive:
        return {entry.name for entry in archive.classes}
