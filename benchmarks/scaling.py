"""Measures `jextant specialize` on class paths of 10 MB to 100 MB, as jars and as one shaded jar.

The targets are that time and memory grow little faster than the input, and that runs write alike.
"""

import hashlib
import resource
import shutil
import statistics
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Annotated
from zipfile import ZIP_DEFLATED, ZipFile

from typer import Option

from benchmarks.harness.jars import class_files
from benchmarks.harness.jvms import choose_jvm
from benchmarks.harness.maven import BUILD, RESOURCES, maven
from benchmarks.harness.options import Output, subset
from benchmarks.harness.processes import BenchmarkError
from benchmarks.harness.programs import PROGRAMS, Program, build
from benchmarks.harness.results import Steps, TabularResults
from benchmarks.harness.workspace import Workspace, joint_class_path, specialize, total_size

# How much faster than the input a cost may grow, from one size to the next.
_TOLERANCE = 1.2
_SMALLEST = ("h2", "saxon")
_FILLED_BYTES = (50e6, 100e6)


@dataclass(frozen=True, kw_only=True)
class Options:
    repeats: Annotated[int, Option(min=2, help="Processes a size, whose outputs are compared.")] = 3
    shape: Annotated[list[str], subset(("jars", "shaded"), "Many jars, or one.")]
    output: Output = BUILD / "scaling"


@dataclass(frozen=True)
class ClassPath:
    """The profiles of `programs` go with it."""

    jars: Sequence[Path]
    programs: Sequence[Program]

    @property
    def size(self) -> int:
        return total_size(self.jars)


@dataclass(frozen=True)
class Measurement:
    """`seconds` is processor time, that of the embedded JVM included."""

    input_bytes: int
    classes: int
    rewrites: int
    seconds: float
    peak_bytes: int
    is_reproducible: bool


def measure(options: Options) -> TabularResults:
    programs, jvm, results = list(PROGRAMS.values()), choose_jvm(), TabularResults()
    steps = Steps(results, options.output)
    workspace = Workspace(options.output, reuse_profiles=True)
    build(programs)
    for program in programs:
        workspace.train(program, jvm)
    sizes = list(class_paths(options.output / "libraries"))
    header = ["Input", "MB", "Classes", "Rewrites", "CPU seconds", "Peak MiB"]
    rows = results.add_table("Cost of `specialize`", header)
    for shape in options.shape:
        costs = []
        for size in sizes:
            given = size if shape == "jars" else shaded(size, options.output / "shaded.jar")
            name = f"{len(given.jars)} jars" if shape == "jars" else "One jar"
            steps.begin(f"{name} of {given.size / 1e6:.1f} MB")
            cost = _measure(given, workspace, options.repeats)
            costs.append(cost)
            counts = (f"{cost.input_bytes / 1e6:.1f}", cost.classes, cost.rewrites)
            rows.append([name, *counts, f"{cost.seconds:.1f}", cost.peak_bytes >> 20])
        results.add_misses(f"{shape}: {fault}" for fault in faults_of(costs))
    return results


def faults_of(costs: Sequence[Measurement]) -> Iterator[str]:
    for cost in costs:
        if not cost.is_reproducible:
            yield f"two runs on {cost.input_bytes / 1e6:.0f} MB wrote different bytes"
    for small, large in pairwise(costs):
        growth = large.input_bytes / small.input_bytes
        ratios = {
            "time": large.seconds / small.seconds,
            "memory": large.peak_bytes / small.peak_bytes,
        }
        for what, ratio in ratios.items():
            if ratio > _TOLERANCE * growth:
                yield f"{growth:.1f} times the input took {ratio:.1f} times the {what}"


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
    maven(RESOURCES / "scaling-pom.xml", f"-DoutputDirectory={folder}")
    return sorted(folder.glob("*.jar"))


def _measure(class_path: ClassPath, workspace: Workspace, repeats: int) -> Measurement:
    """The median time and the highest peak. Each process has another seed for Python's hashes."""
    profiles = [workspace.profile(program) for program in class_path.programs]
    output = workspace.folder / "specialized"
    seconds, peaks, digests = [], [], set()
    for _ in range(repeats):
        before = _children_seconds()
        result = specialize(class_path.jars, profiles, output, ())
        seconds.append(_children_seconds() - before)
        peaks.append(result.peak_bytes)
        digests.add(tuple(_digest(output / jar.name) for jar in class_path.jars))
    return Measurement(
        input_bytes=class_path.size,
        classes=len(list(class_files(class_path.jars))),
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
