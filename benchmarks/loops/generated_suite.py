"""Checks the analysis against the oracle on generated programs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from benchmarks.loops.generator import package, program
from benchmarks.loops.scores import Judgement, judge, verdicts
from benchmarks.loops.traces import Trace, compile_apart, trace
from jextant_analysis.loops import RankedLoop, Variant

INPUTS = (
    (5, 4, 1),
    (4, 6, 0),
    (6, 6, 2),
    (5, 7, -1),
    (1, 1, 0),
    (0, 3, 1),
    (4, 4, 2**31 - 1),
    (4, 5, -(2**31)),
)
_STEPS = 100_000
SOUND = ("From main", "Unknown callers", "Under its condition")
WEAKENED = ("Weakened: flat arrays", "Weakened: only bounds can fail")


def _judgements(classes: Path, whole: Trace, unaliased: Trace) -> tuple[Judgement, ...]:
    """Those of `SOUND`, where none may be wrong, and then of `WEAKENED`, where some must be.

    `unaliased` is the trace of the program's nests on data in which nothing is shared.
    """
    main = f"{classes.name}.Main"
    closed, opened = verdicts([classes], main), verdicts([classes])
    nests = [each for each in unaliased.loops if each.header.method.startswith("nest")]
    return (
        judge(closed, whole),
        judge(opened, whole),
        judge([_assuming_condition(each) for each in opened], replace(unaliased, loops=nests)),
        judge(verdicts([classes], main, Variant.FLAT), whole),
        judge([_ignoring_other_exceptions(each) for each in closed], whole),
    )


def _assuming_condition(verdict: RankedLoop) -> RankedLoop:
    if not verdict.condition:
        return verdict
    return replace(verdict, parallel=not verdict.reductions, condition=None)


def _ignoring_other_exceptions(verdict: RankedLoop) -> RankedLoop:
    checks = verdict.bounds_checks
    return replace(verdict, exception_free=checks.redundant == checks.total)


def _judge_programs(seeds: Sequence[int], folder: Path) -> Iterator[tuple[Judgement, ...]]:
    """The sources stay in `folder/sources`."""
    sources = [folder / "sources" / package(seed) / "Main.java" for seed in seeds]
    for seed, source in zip(seeds, sources, strict=True):
        source.parent.mkdir(parents=True)
        source.write_text(program(seed))
    compile_apart(sources, folder)
    entries = [folder / package(seed) for seed in seeds]

    def traces(main: str) -> dict[str, Trace]:
        runs = ((f"{entry.name}.{main}", *each) for entry in entries for each in INPUTS)
        return trace(entries, runs, steps=_STEPS).by_package()

    whole, unaliased = traces("Main"), traces("Main$Apart")
    return (_judgements(entry, whole[entry.name], unaliased[entry.name]) for entry in entries)


def measure_generated(seeds: Sequence[int], folder: Path) -> dict[str, Judgement]:
    totals = dict.fromkeys(SOUND + WEAKENED, Judgement())
    for start in range(0, len(seeds), 250):
        for each in _judge_programs(seeds[start : start + 250], folder / str(seeds[start])):
            for name, judgement in zip(totals, each, strict=True):
                totals[name] += judgement
    return totals


def misses(totals: dict[str, Judgement]) -> Iterator[str]:
    yield from (f"{wrong} ({name.lower()})" for name in SOUND for wrong in totals[name].wrong)
    yield from (f"{name} was not caught" for name in WEAKENED if not totals[name].wrong)
