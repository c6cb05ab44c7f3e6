"""Runs `jextant specialize` in fresh processes, and notes what each took and wrote."""

import hashlib
import resource
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from zipfile import ZipFile

from benchmarks import optimizer
from benchmarks.scaling.class_paths import ClassPath
from benchmarks.workspace import Workspace


@dataclass(frozen=True)
class Cost:
    """`seconds` is processor time, that of the embedded JVM included."""

    input_bytes: int
    classes: int
    rewrites: int
    seconds: float
    peak_bytes: int
    is_reproducible: bool


def measure(class_path: ClassPath, workspace: Workspace, repeats: int) -> Cost:
    """The median time and the highest peak. Each process has another seed for Python's hashes."""
    profiles = [workspace.profile(program) for program in class_path.programs]
    output = workspace.folder / "specialized"
    seconds, peaks, digests = [], [], set()
    for _ in range(repeats):
        before = _children_seconds()
        result = optimizer.specialize(class_path.jars, profiles, output, ())
        seconds.append(_children_seconds() - before)
        peaks.append(result.peak_bytes)
        digests.add(tuple(_digest(output / jar.name) for jar in class_path.jars))
    return Cost(
        input_bytes=class_path.size,
        classes=_count_classes(class_path.jars),
        rewrites=result.rewrites,
        seconds=statistics.median(seconds),
        peak_bytes=max(peaks),
        is_reproducible=len(digests) == 1,
    )


def _children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _digest(jar: Path) -> bytes:
    with jar.open("rb") as file:
        return hashlib.file_digest(file, "sha256").digest()


def _count_classes(jars: Sequence[Path]) -> int:
    count = 0
    for jar in jars:
        with ZipFile(jar) as archive:
            count += sum(name.endswith(".class") for name in archive.namelist())
    return count
