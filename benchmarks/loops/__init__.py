"""Holds the analysis of loops against a trace of what they do on a JVM.

The inputs are kernels, generated programs and libraries. No verdict on a loop may be wrong.
"""

import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from typer import Option

from benchmarks.harness.options import Output, subset
from benchmarks.harness.results import Results
from benchmarks.loops import generated_suite, kernel_suite, library_suite
from benchmarks.loops.scores import score_table
from benchmarks.loops.traces import FOLDER

_PARTS = ("kernels", "generated", *library_suite.LIBRARIES)


@dataclass(frozen=True, kw_only=True)
class Options:
    only: Annotated[list[str], subset(_PARTS, "A kind of input.")]
    programs: Annotated[int, Option(min=1, help="How many to generate.")] = 1000
    seed: Annotated[int, Option(min=0, help="That of the first generated program.")] = 0
    output: Output = FOLDER / "results"


def measure(options: Options, results: Results) -> None:
    if "kernels" in options.only:
        results.begin("kernels")
        kernels = kernel_suite.measure_kernels(_emptied(options.output / "kernels"))
        results.tables += kernel_suite.sections(kernels)
        results.add_misses(kernel_suite.misses(kernels))
    if "generated" in options.only:
        results.begin("generated programs")
        seeds = range(options.seed, options.seed + options.programs)
        totals = generated_suite.measure_generated(seeds, _emptied(options.output / "generated"))
        title = f"Generated programs, seeds {seeds[0]:,} to {seeds[-1]:,}"
        results.tables.append(score_table(title, "Analysis", totals))
        results.add_misses(generated_suite.misses(totals))
    if names := [name for name in library_suite.LIBRARIES if name in options.only]:
        results.begin("libraries")
        libraries = [library_suite.measure_library(name) for name in names]
        results.tables += library_suite.sections(libraries)
        results.add_misses(wrong for each in libraries for wrong in each.judgement.wrong)


def _emptied(folder: Path) -> Path:
    shutil.rmtree(folder, ignore_errors=True)
    return folder
