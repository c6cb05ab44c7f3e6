"""Writes a copy of an archive in which some classes are replaced."""

import os
import shutil
import stat
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Mapping
from pathlib import Path

from jextant_bytecode.archives.archive import Archive
from jextant_bytecode.archives.container import Container, escapes
from jextant_bytecode.archives.folders import Folder
from jextant_bytecode.archives.jar_writer import Changes, repack
from jextant_bytecode.archives.jars import Jar
from jextant_bytecode.archives.manifest import without_digests
from jextant_bytecode.archives.output import UNWRITABLE, check_destination
from jextant_bytecode.archives.units import ClassEntry, is_signed
from jextant_bytecode.errors import InputError, naming_os_errors

_Edits = defaultdict[Container, dict[str, bytes | Path | None]]


def write_archive(
    archive: Archive,
    destination: Path,
    replaced: Mapping[ClassEntry, bytes],
    added: Mapping[str, bytes],
    *,
    strip_signatures: bool = False,
) -> None:
    """Writes a jar as a jar and a folder as a folder, creating the folders above `destination`.

    `added` are resources at the root of the archive. Signed content can be replaced only with
    `strip_signatures`, which makes the archive and every jar in it unsigned.

    A manifest's `Class-Path: .` puts one archive inside another, and the two may be written in
    either order. So a folder is merged into one that exists: it overwrites only what it changes.
    """
    check_destination(destination, archive.path)
    if not strip_signatures:
        _check_signatures_hold(archive, replaced, added)
    edits = _edits(archive, replaced, added, strip_signatures)
    with naming_os_errors(destination, UNWRITABLE):
        destination.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".jextant-", dir=destination.parent) as scratch:
            _write(archive, edits, Path(scratch), destination)


def _check_signatures_hold(
    archive: Archive, replaced: Iterable[ClassEntry], added: Iterable[str]
) -> None:
    broken = [entry.location for entry in replaced if entry.signed]
    if is_signed(archive.top):
        broken += [archive.top.locate(name) for name in added if name in archive.top.sizes]
    if broken:
        raise InputError(f"{broken[0]}: is signed, so changing it needs --strip-signatures")


def _edits(
    archive: Archive,
    replaced: Mapping[ClassEntry, bytes],
    added: Mapping[str, bytes],
    strip_signatures: bool,
) -> _Edits:
    edits: _Edits = defaultdict(dict)
    for container in [archive.top, *archive.nested.values()]:
        if strip_signatures and isinstance(container, Jar) and container.signature_files:
            edits[container] = dict.fromkeys(container.signature_files)
            if manifest := container.manifest_name:
                edits[container][manifest] = without_digests(container.read(manifest))
    for entry, content in replaced.items():
        container, name = archive.place(entry)
        edits[container][name] = content
    for name, content in added.items():
        if not name or name.endswith("/") or escapes(name):
            raise ValueError(f"{name!r} is not the name of a file inside an archive")
        edits[archive.top][name] = content
    return edits


def _write(archive: Archive, edits: _Edits, scratch: Path, destination: Path) -> None:
    """Builds everything in `scratch`, so that a failure leaves no part of it behind."""
    changes = edits[archive.top]
    for number, (name, jar) in enumerate(archive.nested.items()):
        if edits[jar]:
            changes[name] = repacked = scratch / f"nested-{number}"
            _write_jar(jar, edits[jar], repacked)
    built = scratch / "built"
    if isinstance(archive.top, Folder):
        _write_folder(archive.top, changes, built)
        _merge(built, destination, "", changes)
    elif isinstance(archive.top, Jar):
        _write_jar(archive.top, changes, built)
        shutil.copymode(archive.path, built)
        built.replace(destination)


def _write_jar(jar: Jar, changes: Changes, target: Path) -> None:
    with target.open("wb") as output:
        if changes:
            repack(jar, changes, output)
        else:
            jar.file.seek(0)
            shutil.copyfileobj(jar.file, output)


def _write_folder(folder: Folder, changes: Changes, target: Path) -> None:
    for name in ["", *folder.subfolders]:
        (target / name).mkdir()
        # The owner keeps full access, or this output could not be moved or replaced later.
        (target / name).chmod(stat.S_IMODE((folder.path / name).stat().st_mode) | stat.S_IRWXU)
    for name in sorted({*folder.sizes, *changes}):
        file, content = target / name, changes.get(name)
        if name not in folder.sizes:
            file.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, Path):
            content.rename(file)
        else:
            with file.open("wb") as output:
                output.writelines(folder.chunks(name) if content is None else [content])
        if name in folder.sizes:
            original = (folder.path / name).stat()
            os.utime(file, ns=(original.st_atime_ns, original.st_mtime_ns))
            file.chmod(stat.S_IMODE(original.st_mode))


def _merge(source: Path, target: Path, name: str, changes: Changes) -> None:
    if name in changes or not target.exists():
        source.replace(target)
    elif source.is_dir():
        for child in list(source.iterdir()):
            _merge(child, target / child.name, f"{name}/{child.name}".lstrip("/"), changes)
