"""Measures `jextant specialize` on class paths of 10 MB to 100 MB, as jars and as one shaded jar.

The targets are that time and memory grow little faster than the input, and that runs write alike.
"""

import shutil
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path
from typing import Annotated

from typer import Option

from benchmarks.harness.jars import class_files, read_jar, write_jar
from benchmarks.harness.jvms import choose_jvm
from benchmarks.harness.maven import BUILD, RESOURCES, maven
from benchmarks.harness.options import Output, subset
from benchmarks.harness.processes import BenchmarkError, Cost
from benchmarks.harness.programs import PROGRAMS, Program, build
from benchmarks.harness.results import Results
from benchmarks.harness.workspace import (
    Specialization,
    Workspace,
    joint_class_path,
    specialize,
    total_size,
)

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


def measure(options: Options, results: Results) -> None:
    programs, jvm = list(PROGRAMS.values()), choose_jvm()
    workspace = Workspace(options.output, reuse_profiles=True)
    build(programs)
    for program in programs:
        workspace.train(program, jvm)
    sizes = list(class_paths(options.output / "libraries"))
    header = ["Input", "MB", "Classes", "Rewrites", "CPU seconds", "Peak MiB"]
    rows = results.add_table("Cost of `specialize`", header)
    for shape in options.shape:
        runs = []
        for size in sizes:
            given = size if shape == "jars" else shaded(size, options.output / "shaded.jar")
            name = f"{len(given.jars)} jars" if shape == "jars" else "One jar"
            megabytes, classes = f"{given.size / 1e6:.1f}", len(list(class_files(given.jars)))
            with results.step(f"{name} of {megabytes} MB"):
                done = _measure(given, workspace, options.repeats)
                runs.append(done)
                cost = (f"{done.cost.cpu_seconds:.1f}", done.cost.peak_bytes >> 20)
                rows.append([name, megabytes, classes, done.rewrites, *cost])
        results.add_misses(f"{shape}: {fault}" for fault in faults_of(runs))


def faults_of(runs: Sequence[Specialization]) -> Iterator[str]:
    for small, large in pairwise(runs):
        growth = large.input_bytes / small.input_bytes
        ratios = {
            "time": large.cost.cpu_seconds / small.cost.cpu_seconds,
            "memory": large.cost.peak_bytes / small.cost.peak_bytes,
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
    files: dict[str, bytes] = {}
    for part in class_path.jars:
        for name, content in read_jar(part).items():
            if not name.startswith("META-INF/"):
                files.setdefault(name, content)
    return ClassPath([write_jar(jar, files)], class_path.programs)


def _libraries(folder: Path) -> list[Path]:
    shutil.rmtree(folder, ignore_errors=True)
    maven(RESOURCES / "scaling-pom.xml", f"-DoutputDirectory={folder}")
    return sorted(folder.glob("*.jar"))


def _measure(class_path: ClassPath, workspace: Workspace, repeats: int) -> Specialization:
    """The runs must write the same bytes. Each process has another seed for Python's hashes."""
    profiles = [workspace.profile(program) for program in class_path.programs]
    output = workspace.folder / "specialized"
    runs, written = [], set()
    for _ in range(repeats):
        runs.append(specialize(class_path.jars, profiles, output, ()))
        written.add(tuple((output / jar.name).read_bytes() for jar in class_path.jars))
    if len(written) > 1:
        raise BenchmarkError("two runs wrote different bytes")
    return replace(runs[0], cost=Cost.of_repeats([each.cost for each in runs]))
