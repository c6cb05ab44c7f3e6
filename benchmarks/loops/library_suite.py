"""Runs the analysis over whole libraries, and checks it against a trace of their use."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from benchmarks.harness.jars import class_files
from benchmarks.harness.maven import fetch
from benchmarks.harness.results import Table
from benchmarks.loops.scores import Judgement, judge, score_table, verdicts
from benchmarks.loops.traces import FOLDER, Trace, trace
from jextant_analysis.loops.result import Finding, RankedLoop

_MATH = "org.apache.commons:commons-math3:3.6.1"
_EJML = ("core", "ddense", "dsparse", "fdense", "fsparse", "cdense", "zdense", "simple")
_STEPS = 50_000
# EJML marks the classes that use several threads, which the oracle cannot trace.
_THREADED = ("_MT_", ".concurrency.")
_COUNTED: dict[str, Callable[[RankedLoop], object]] = {
    "Loops": lambda _: True,
    "Parallel": lambda each: each.parallel,
    "Parallel under a condition": lambda each: each.finding is Finding.CONDITIONAL,
    "With reductions": lambda each: each.reductions,
    "Not parallel": lambda each: each.finding is Finding.SEQUENTIAL,
    "Unknown": lambda each: each.unknown,
    "Unknown: a call": lambda each: each.unknown and "which is not followed" in each.reason,
    "Unknown: a subscript": lambda each: each.unknown and "not affine" in each.reason,
    "Unknown: the budget": lambda each: each.unknown and "budget" in each.reason,
    "Exception-free": lambda each: each.exception_free,
}


@dataclass(frozen=True)
class Library:
    """`tests` is a jar of JUnit 4 tests, and then what they need."""

    title: str
    jars: Sequence[str]
    tests: Sequence[str] = ()


LIBRARIES = {
    "math": Library(
        "Commons Math 3.6.1",
        [_MATH],
        [f"{_MATH}:tests", "junit:junit:4.13.2", "org.hamcrest:hamcrest-core:1.3"],
    ),
    "ejml": Library("EJML 0.44.0", [f"org.ejml:ejml-{part}:0.44.0" for part in _EJML]),
}


@dataclass(frozen=True)
class Analysed:
    title: str
    verdicts: Sequence[RankedLoop]
    cpu_seconds: float
    judgement: Judgement


def measure_library(name: str) -> Analysed:
    library = LIBRARIES[name]
    jars = list(fetch(library.jars, FOLDER / name, transitive=False).values())
    start = time.process_time()
    found = verdicts(jars)
    seconds = time.process_time() - start
    return Analysed(library.title, found, seconds, judge(found, _trace_library(name, jars)))


def _trace_library(name: str, jars: Sequence[Path]) -> Trace:
    """The library's own loops, under its tests and under made-up calls of its public methods."""
    needed = LIBRARIES[name].tests
    extra = fetch(needed, FOLDER / f"{name}-tests", transitive=False) if needed else {}
    tests = [jar for artifact, jar in extra.items() if artifact.endswith("-tests")]
    own = set(_classes(jars))
    runs = [("--junit", each) for each in _classes(tests) if each.endswith("Test")]
    runs += [("--call", each) for each in sorted(own) if not any(m in each for m in _THREADED)]
    whole = trace([*jars, *extra.values()], runs, steps=_STEPS)
    return replace(whole, loops=[each for each in whole.loops if each.header.class_name in own])


def sections(libraries: Sequence[Analysed]) -> Iterator[Table]:
    columns = [dict(_counts(each)) for each in libraries]
    rows = [[title, *(column[title] for column in columns)] for title in columns[0]]
    yield Table("Libraries", ["", *(each.title for each in libraries)], rows)
    judgements = {each.title: each.judgement for each in libraries}
    yield score_table("The libraries, beside the oracle", "Library", judgements)


def _counts(library: Analysed) -> Iterator[tuple[str, int | str]]:
    for title, holds in _COUNTED.items():
        yield title, sum(bool(holds(each)) for each in library.verdicts)
    yield "Methods with loops", len({each.method for each in library.verdicts})
    over = {each.method for each in library.verdicts if each.unknown and "budget" in each.reason}
    yield "Of those, over the budget", len(over)
    yield "CPU time", f"{library.cpu_seconds:.0f} s"


def _classes(jars: Sequence[Path]) -> list[str]:
    """Leaves out `module-info`, `package-info` and what is under `META-INF`."""
    return [name for name in class_files(jars) if "-" not in name]
