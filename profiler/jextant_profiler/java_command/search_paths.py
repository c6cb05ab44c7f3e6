"""Turns a class path or a module path into the jars and folders that the JVM searches."""

# `os.path` returns False where `Path` raises: for a name too long, or an unreadable folder.
# ruff: noqa: PTH110, PTH112, PTH113

import os
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote, urlsplit

from jextant_bytecode.archives import output_name, read_manifest
from jextant_bytecode.paths import real

_ARCHIVE_SUFFIXES = (".jar", ".war", ".zip")


@dataclass(frozen=True)
class SearchEntry:
    """A jar or a folder that the JVM searches.

    `location` is the absolute path from which the JVM resolves its manifest's `Class-Path`, and
    `links` are the locations that this names relatively, which must move together with it.
    """

    source: Path
    location: Path
    links: tuple[Path, ...] = ()


@dataclass(frozen=True)
class _Reference:
    location: Path
    is_folder: bool
    relative: bool

    def exists(self) -> bool:
        return os.path.isdir(self.location) if self.is_folder else _is_archive(self.location)


def split_class_path(text: str, *, wildcards: bool = True) -> list[Path]:
    """The elements, with `lib/*` replaced by its jars. An empty one is the current folder."""
    paths = []
    for element in text.split(os.pathsep):
        path = Path(element)
        if wildcards and _is_wildcard(path):
            # The launcher does not sort them, and the order decides between duplicate classes.
            jars = [child for child in _children(path.parent) if _fits_wildcard(child.name)]
            paths += jars if os.path.isdir(path.parent) else [path]
        else:
            paths.append(path)
    return paths


def split_module_path(text: str) -> list[Path]:
    """The elements, with each folder of modules replaced by the modules in it."""
    paths = []
    for path in map(Path, text.split(os.pathsep)):
        if _holds_modules(path):
            paths += sorted(filter(_is_module, _children(path)))
        else:
            paths.append(path)
    return paths


def wildcard_folders(class_path: str) -> list[Path]:
    return [path.parent for path in map(Path, class_path.split(os.pathsep)) if _is_wildcard(path)]


def folders_of_modules(module_path: str) -> list[Path]:
    return list(filter(_holds_modules, map(Path, module_path.split(os.pathsep))))


def module_entries(paths: Iterable[Path]) -> list[SearchEntry]:
    """The entries of a module path. The JVM ignores `Class-Path` in a module."""
    return [SearchEntry(path, location_of(path)) for path in paths if is_searched(path)]


def class_path_entries(paths: Iterable[Path]) -> list[SearchEntry]:
    """The entries in the order of the search: what a manifest names comes right after its jar."""
    entries: dict[tuple[Path, Path], SearchEntry] = {}
    listed: dict[Path, Path] = {}
    for path in filter(is_searched, paths):
        listed.setdefault(real(path), path)
    for path in listed.values():
        pending = [(path, location_of(path))]
        while pending:
            source, location = pending.pop()
            if (key := (location, real(source))) in entries:
                continue
            named = [each for each in _references(source, location) if each.exists()]
            links = tuple(each.location for each in named if each.relative)
            entries[key] = SearchEntry(source, location, links)
            pending += [(each.location, each.location) for each in reversed(named)]
    return list(entries.values())


def missing_from_manifest(jar: Path) -> list[Path]:
    locations = [reference.location for reference in _references(jar, location_of(jar))]
    return [location for location in locations if not os.path.exists(location)]


def location_of(path: Path) -> Path:
    """The real folder of a path, as the JVM resolves it, with the name that its copy gets."""
    return real(path).parent / output_name(path)


def is_searched(path: Path) -> bool:
    return os.path.isdir(path) or _is_archive(path)


def _is_archive(path: Path) -> bool:
    """Build tools leave poms and native libraries on class paths, where the JVM skips them.

    A file that is named like a jar always counts, so that a damaged one is reported.
    """
    if not os.path.isfile(path):
        return False
    return path.suffix.lower() in _ARCHIVE_SUFFIXES or zipfile.is_zipfile(path)


def _references(source: Path, location: Path) -> Iterator[_Reference]:
    if source.is_dir():
        return
    for word in read_manifest(source).get("class-path", "").split():
        try:
            url = urlsplit(word)
        except ValueError:
            continue
        if url.scheme in ("", "file") and url.netloc in ("", "localhost"):
            name = unquote(url.path)
            is_folder = name.rpartition("/")[2] in ("", ".", "..")
            target = Path(os.path.normpath(location.parent / name))
            yield _Reference(target, is_folder, relative=not name.startswith("/"))


def _is_wildcard(path: Path) -> bool:
    return path.name == "*" and not os.path.exists(path)


def _holds_modules(path: Path) -> bool:
    return os.path.isdir(path) and not _is_module(path)


def _fits_wildcard(name: str) -> bool:
    return name.endswith((".jar", ".JAR")) and os.pathsep not in name


def _is_module(path: Path) -> bool:
    if os.path.isdir(path):
        return os.path.isfile(path / "module-info.class")
    return path.suffix == ".jar"


def _children(folder: Path) -> list[Path]:
    try:
        return list(folder.iterdir())
    except OSError:
        return []
