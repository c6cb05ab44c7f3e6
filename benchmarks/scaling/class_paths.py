"""Class paths of real jars, from 10 MB to 100 MB."""

import shutil
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from benchmarks.building import maven
from benchmarks.catalogue import PROGRAMS, Program
from benchmarks.processes import BenchmarkError
from benchmarks.workspace import joint_class_path

_SMALLEST = ("h2", "saxon")
_FILLED_BYTES = (50e6, 100e6)


@dataclass(frozen=True)
class ClassPath:
    """The profiles of `programs` go with it."""

    jars: Sequence[Path]
    programs: Sequence[Program]

    @property
    def size(self) -> int:
        return sum(jar.stat().st_size for jar in self.jars)


def class_paths(folder: Path) -> Iterator[ClassPath]:
    """Two benchmark programs, then all of them, then those with more and more libraries."""
    few, programs = [PROGRAMS[name] for name in _SMALLEST], list(PROGRAMS.values())
    yield ClassPath(joint_class_path(few), few)
    grown = ClassPath(joint_class_path(programs), programs)
    yield grown
    libraries = _libraries(folder)
    for size in _FILLED_BYTES:
        while grown.size < size:
            if not libraries:
                raise BenchmarkError(f"{folder}: the libraries do not reach {size / 1e6:g} MB")
            grown = ClassPath([*grown.jars, libraries.pop(0)], programs)
        yield grown


def shaded(class_path: ClassPath, jar: Path) -> ClassPath:
    """The same files in one jar. Of two with one name, the first stays."""
    seen = set()
    with ZipFile(jar, "w", ZIP_DEFLATED) as whole:
        for path in class_path.jars:
            with ZipFile(path) as part:
                for info in part.infolist():
                    if info.filename not in seen and not info.filename.startswith("META-INF/"):
                        seen.add(info.filename)
                        whole.writestr(info, part.read(info))
    return ClassPath([jar], class_path.programs)


def _libraries(folder: Path) -> list[Path]:
    shutil.rmtree(folder, ignore_errors=True)
    maven(Path(__file__).with_name("pom.xml"), f"-DoutputDirectory={folder.resolve()}")
    return sorted(folder.glob("*.jar"))
