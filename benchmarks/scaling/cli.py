"""Measures `jextant specialize` on class paths of 10 MB to 100 MB, as jars and as one shaded jar.

The exit code is 1 if time or memory grows much faster than the input, or if two runs differ.
"""

import argparse
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path

from benchmarks.building import BUILD, build
from benchmarks.catalogue import PROGRAMS
from benchmarks.cli import exit_code
from benchmarks.jvms import choose_jvms
from benchmarks.scaling.class_paths import class_paths, shaded
from benchmarks.scaling.measuring import Cost, measure
from benchmarks.workspace import Workspace

# How much faster than the input a cost may grow, from one size to the next.
_TOLERANCE = 1.2
_SHAPES = ("jars", "shaded")


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.scaling", description=__doc__)
    add = parser.add_argument
    add("--repeats", type=int, default=3, help="processes for each size (default: 3)")
    add("--shape", choices=_SHAPES, action="append", help="may repeat (default: both)")
    add("--output", type=Path, default=BUILD / "scaling", help="where profiles and jars go")
    options = parser.parse_args()
    if options.repeats < 2:
        parser.error("--repeats must be at least 2, so that outputs can be compared")
    workspace = Workspace(options.output, reuse_profiles=True)
    return exit_code(lambda: _obey(workspace, options.shape or _SHAPES, options.repeats))


def _obey(workspace: Workspace, shapes: Sequence[str], repeats: int) -> int:
    faults = list(_run(workspace, shapes, repeats))
    print("", *faults or ["No cost outgrows the input, and all runs wrote alike."], sep="\n")
    return 1 if faults else 0


def _run(workspace: Workspace, shapes: Sequence[str], repeats: int) -> Iterator[str]:
    """Prints the table as it grows, and yields the faults."""
    programs, jvm = list(PROGRAMS.values()), choose_jvms([])[0]
    build(programs)
    for program in programs:
        workspace.profile(program).parent.mkdir(parents=True, exist_ok=True)
        workspace.train(program, jvm)
    sizes = list(class_paths(workspace.folder / "libraries"))
    print("| Input | MB | Classes | Rewrites | CPU seconds | Peak MiB |\n|---|--:|--:|--:|--:|--:|")
    for shape in shapes:
        costs = []
        for size in sizes:
            given = size if shape == "jars" else shaded(size, workspace.folder / "shaded.jar")
            cost = measure(given, workspace, repeats)
            costs.append(cost)
            name = f"{len(given.jars)} jars" if shape == "jars" else "One jar"
            print(
                f"| {name} | {cost.input_bytes / 1e6:.1f} | {cost.classes:,} | {cost.rewrites}"
                f" | {cost.seconds:.1f} | {cost.peak_bytes >> 20:,} |",
                flush=True,
            )
        yield from (f"{shape}: {fault}" for fault in faults_of(costs))


def faults_of(costs: Sequence[Cost]) -> Iterator[str]:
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
