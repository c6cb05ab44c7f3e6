"""Measures the analysis on the eight kernels, whose sources are in `kernels/`."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from pathlib import Path

from benchmarks.harness.results import Table, bullets
from benchmarks.loops.scores import Judgement, judge, pairs, score_table, verdicts
from benchmarks.loops.traces import Trace, compile_apart, trace
from jextant_analysis.loops import RankedLoop, Variant

# The main classes, with the number of sizes that each takes.
_KERNELS = {
    "listtable.ListTable": 2,
    "cmatmul.ComplexMatrix": 3,
    "cholesky.Cholesky": 1,
    "shallow.Shallow": 3,
    "sor.Sor": 3,
    "lu.Lu": 1,
    "moldyn.MolDyn": 2,
    "euler.Euler": 3,
}
# A verdict holds for any arguments, so the oracle gets the awkward ones too.
_SIZES = (-1, 0, 1, 3, 8)
PARALLEL_TARGET = 0.9
EXCEPTION_FREE_TARGET = 0.8


@dataclass(frozen=True)
class Kernel:
    name: str
    trace: Trace
    verdicts: Mapping[Variant, Sequence[RankedLoop]]

    def judgement(self, variant: Variant = Variant.ELEMENT_WISE) -> Judgement:
        return judge(self.verdicts[variant], self.trace)

    def overlooked(self) -> Iterator[str]:
        for pair in pairs(self.verdicts[Variant.ELEMENT_WISE], self.trace):
            if pair.is_parallel and not pair.verdict.parallel:
                yield f"{pair.seen.header}, parallel: {pair.verdict.reason}"
            if pair.is_reduction and not pair.verdict.reductions:
                yield f"{pair.seen.header}, a reduction: {pair.verdict.reason}"
            if pair.is_exception_free and not pair.verdict.exception_free:
                yield f"{pair.seen.header}, exception-free: {pair.verdict.exception_reason}"


def measure_kernels(folder: Path, variants: Sequence[Variant] = tuple(Variant)) -> list[Kernel]:
    compile_apart(sorted(Path(__file__).with_name("kernels").glob("*/*.java")), folder)
    names = {main: main.partition(".")[0] for main in _KERNELS}
    runs = (
        (main, *sizes)
        for main, count in _KERNELS.items()
        for sizes in product(_SIZES, repeat=count)
    )
    traces = trace([folder / name for name in names.values()], runs).by_package()
    return [
        Kernel(
            name,
            traces[name],
            {v: verdicts([folder / name], main, v, count_dependences=True) for v in variants},
        )
        for main, name in names.items()
    ]


def total(kernels: Sequence[Kernel], variant: Variant = Variant.ELEMENT_WISE) -> Judgement:
    return sum((kernel.judgement(variant) for kernel in kernels), Judgement())


def misses(kernels: Sequence[Kernel]) -> Iterator[str]:
    whole = total(kernels)
    yield from whole.wrong
    if Variant.TYPE_BASED in kernels[0].verdicts:
        yield from (f"{each} (type-based)" for each in total(kernels, Variant.TYPE_BASED).wrong)
    for kind, score, target in (
        ("parallel", whole.parallel, PARALLEL_TARGET),
        ("exception-free", whole.exception_free, EXCEPTION_FREE_TARGET),
    ):
        if score.share < target:
            yield f"{score.share:.1%} of the kernels' {kind} loops are found, not {target:.0%}"


def sections(kernels: Sequence[Kernel]) -> Iterator[Table | str]:
    def summed(title: str, header: list[str], counts: Callable[[Kernel], Iterator[int]]) -> Table:
        rows = {kernel.name: list(counts(kernel)) for kernel in kernels}
        rows["All"] = [sum(column) for column in zip(*rows.values(), strict=True)]
        return Table(title, ["Kernel", *header], [[name, *row] for name, row in rows.items()])

    header = [f"{what}: {each.value}" for what in ("Dependences", "Parallel") for each in Variant]
    header = ["Loops", *header, "Parallel: oracle", "Wrong"]
    yield summed("Table 5: dependences and parallel loops", header, _table5)
    header = [f"{kind} checks{left}" for kind in ("Bounds", "Null") for left in ("", " left")]
    header += ["Exception-free: found", "Exception-free: oracle"]
    yield summed("Table 6: checks and exception-free loops", header, _table6)
    totals = {variant.value: total(kernels, variant) for variant in Variant}
    yield score_table("The kernels, beside the oracle", "Variant", totals)
    if overlooked := [line for kernel in kernels for line in kernel.overlooked()]:
        yield from ("### Not found", bullets(overlooked))


def _table5(kernel: Kernel) -> Iterator[int]:
    judgement = kernel.judgement()
    yield judgement.ran
    yield from (sum(each.dependences or 0 for each in kernel.verdicts[v]) for v in Variant)
    yield from (kernel.judgement(variant).parallel.found for variant in Variant)
    yield from (judgement.parallel.real, len(judgement.wrong))


def _table6(kernel: Kernel) -> Iterator[int]:
    nests = [each for each in kernel.verdicts[Variant.ELEMENT_WISE] if each.depth == 1]
    for checks in ([each.bounds_checks for each in nests], [each.null_checks for each in nests]):
        yield sum(each.total for each in checks)
        yield sum(each.total - each.redundant for each in checks)
    score = kernel.judgement().exception_free
    yield from (score.found, score.real)
