"""Runs the loop analysis, and scores its verdicts against what the oracle saw."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from benchmarks.harness.results import Table
from benchmarks.loops.traces import Carried, Fault, Observed, Place, Trace
from jextant_analysis.loops import RankedLoop, Variant, analyze_loops
from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.names import Method

_CRASHED = "the analysis fails on this code"


@dataclass(frozen=True)
class Pair:
    seen: Observed
    verdict: RankedLoop
    faults: Sequence[Fault]

    @property
    def is_parallel(self) -> bool:
        return self.seen.repeated and self.seen.independent

    @property
    def is_reduction(self) -> bool:
        return self.seen.carried is Carried.REDUCTION

    @property
    def is_exception_free(self) -> bool:
        return self.seen.executions > 0 and not (self.seen.threw or self.seen.callee_caught)


@dataclass(frozen=True)
class Score:
    """Of the loops that ran: `real` by the oracle, and those of them that the analysis `found`."""

    real: int = 0
    found: int = 0

    def __add__(self, other: "Score") -> "Score":
        return Score(self.real + other.real, self.found + other.found)

    @property
    def share(self) -> float:
        return self.found / self.real if self.real else 0.0

    def __str__(self) -> str:
        return f"{self.found:,} / {self.real:,} ({self.share:.0%})"


@dataclass(frozen=True)
class Judgement:
    """`wrong` describes each verdict that the oracle refutes."""

    ran: int = 0
    parallel: Score = Score()
    reductions: Score = Score()
    exception_free: Score = Score()
    wrong: tuple[str, ...] = ()

    def __add__(self, other: "Judgement") -> "Judgement":
        return Judgement(
            self.ran + other.ran,
            self.parallel + other.parallel,
            self.reductions + other.reductions,
            self.exception_free + other.exception_free,
            self.wrong + other.wrong,
        )


def verdicts(
    inputs: Sequence[Path],
    main: str | None = None,
    variant: Variant = Variant.ELEMENT_WISE,
    *,
    count_dependences: bool = False,
) -> tuple[RankedLoop, ...]:
    with open_class_path(inputs) as classes:
        analysis = analyze_loops(
            classes, main, variant=variant, count_dependences=count_dependences
        )
    return analysis.loops


def pairs(verdicts: Iterable[RankedLoop], trace: Trace) -> list[Pair]:
    """The loops that ran. The two sides number instructions differently, so lines match them."""
    judged: dict[tuple[Method, int], list[RankedLoop]] = defaultdict(list)
    for verdict in sorted(verdicts, key=lambda each: each.ordinal):
        judged[verdict.method, verdict.line or 0].append(verdict)
    observed: dict[tuple[Method, int], list[Observed]] = defaultdict(list)
    for loop in trace.loops:
        observed[_method(loop.header), loop.header.line].append(loop)
    faults: dict[Method, list[Fault]] = defaultdict(list)
    for fault in trace.faults:
        faults[_method(fault.place)].append(fault)
    return [
        Pair(seen, verdict, [f for f in faults[key[0]] if seen.holds(f.place)])
        for key, loops in observed.items()
        if len(loops) == len(judged[key])
        for seen, verdict in zip(loops, judged[key], strict=True)
        if seen.executions
    ]


def judge(verdicts: Sequence[RankedLoop], trace: Trace) -> Judgement:
    """A loop that ran and has no verdict counts as a wrong one, so that none escapes the check.

    So does any loop on which the analysis crashed.
    """
    found = pairs(verdicts, trace)
    matched = {pair.seen for pair in found}
    wrong = [f"{pair.seen.header} {claim}" for pair in found for claim in _refuted(pair)]
    wrong += [
        f"{n.header} has no verdict" for n in trace.loops if n.executions and n not in matched
    ]
    wrong += [f"{v.method}:{v.line} {v.reason}" for v in verdicts if _CRASHED in v.reason]
    return Judgement(
        len(found),
        _score([pair.verdict.parallel for pair in found if pair.is_parallel]),
        _score([bool(pair.verdict.reductions) for pair in found if pair.is_reduction]),
        _score([pair.verdict.exception_free for pair in found if pair.is_exception_free]),
        tuple(wrong),
    )


def score_table(title: str, heading: str, judgements: Mapping[str, Judgement]) -> Table:
    header = [heading, "Loops that ran", "Parallel", "Reductions", "Exception-free", "Wrong"]
    rows = [
        [name, each.ran, each.parallel, each.reductions, each.exception_free, len(each.wrong)]
        for name, each in judgements.items()
    ]
    return Table(title, header, rows)


def _method(place: Place) -> Method:
    return Method(place.class_name, place.method, place.descriptor)


def _score(claims: Sequence[bool]) -> Score:
    return Score(len(claims), sum(claims))


def _refuted(pair: Pair) -> Iterator[str]:
    seen, verdict = pair.seen, pair.verdict
    if verdict.parallel and not seen.independent:
        yield f"is not parallel: {seen.witness}"
    if verdict.reductions and not verdict.condition and seen.carried is Carried.DEPENDENCE:
        yield f"carries more than reductions: {seen.witness}"
    if verdict.exception_free and not pair.is_exception_free:
        arose = ", ".join(f"{each.exception} in line {each.place.line}" for each in pair.faults)
        yield f"is not exception-free: {arose or 'a callee threw'}"
    failed = Counter(fault.exception for fault in pair.faults if fault.checked)
    for checks, exception in (
        (verdict.null_checks, "NullPointerException"),
        (verdict.bounds_checks, "ArrayIndexOutOfBoundsException"),
    ):
        if failed[f"java.lang.{exception}"] > checks.total - checks.redundant:
            yield f"has a check that is not redundant: {exception}"
