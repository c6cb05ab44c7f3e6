"""Reads and writes jars as plain zip files."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile


def read_jar(jar: Path) -> dict[str, bytes]:
    with ZipFile(jar) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def write_jar(jar: Path, entries: Mapping[str, bytes]) -> Path:
    jar.parent.mkdir(parents=True, exist_ok=True)
    with ZipFile(jar, "w", ZIP_DEFLATED) as archive:
        for name, content in entries.items():
            archive.writestr(name, content)
    return jar


def class_files(jars: Iterable[Path]) -> Iterator[str]:
    """The name of each class file, with dots and no suffix. Each jar's are sorted."""
    for jar in jars:
        with ZipFile(jar) as archive:
            files = (name for name in archive.namelist() if name.endswith(".class"))
            yield from sorted(name.removesuffix(".class").replace("/", ".") for name in files)
