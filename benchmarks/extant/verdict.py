"""The targets of the extant analysis. The optimistic one has none: it is allowed to be wrong."""

from collections.abc import Iterator

from benchmarks.extant.judging import Check
from benchmarks.extant.results import Results


def misses(results: Results) -> Iterator[str]:
    yield from results.errors
    for finding in results.findings:
        if not finding.optimistic:
            yield from (f"{finding.program}, {finding.world}: {m}" for m in _of(finding.check))


def _of(check: Check) -> Iterator[str]:
    if check.refuted:
        yield f"{len(check.refuted)} extant sites met an outsider, such as: {check.refuted[0]}"
    if wrong := check.mispredicted:
        yield f"{len(wrong)} extant sites met a class that they do not list, such as: {wrong[0]}"
    if not check.ran:
        yield "no site that points-to proves extant has run"
