"""The results as Markdown."""

from collections.abc import Iterator, Sequence
from statistics import fmean

from benchmarks.extant.results import Finding, Results, World
from benchmarks.extant.verdict import misses
from benchmarks.reporting import bullets, table
from jextant_analysis.extant import Row

# The means over the eight programs of Sreedhar, Burke and Choi, in percent of sites and of calls.
_PAPER: dict[str, tuple[float, float | None]] = {
    "UNEVC": (8.98, None),
    "DeV": (91.20, 79.97),
    "DeVF": (58.94, 61.40),
    "UEDeV": (46.05, 37.49),
    "CEDeV": (7.51, 12.29),
    "UNEDeV": (46.44, 50.21),
}


def markdown(results: Results) -> str:
    parts = [bullets(f"{name}: {value}" for name, value in results.conditions.items())]
    for world in World:
        if findings := _chosen(results, world, optimistic=False):
            optimists = _chosen(results, world, optimistic=True)
            parts += [f"### The other input, in the world `{world}`", _checks(findings, optimists)]
    sound, optimistic = (_chosen(results, World.PROFILE, optimistic=each) for each in (False, True))
    for title, name, findings in (
        ("Table 3", "table3", sound),
        ("Table 4", "table4", sound),
        ("Table 5", "table5", sound),
        ("Table 5, optimistic", "table5", optimistic),
    ):
        if findings:
            parts += [f"### {title}: percent of sites / of calls", _shares(name, findings)]
    if sound:
        parts += ["### Extant sites, and their percent of all virtual calls", _proofs(sound)]
    missed = list(misses(results))
    parts += ["### Missed", bullets(missed)] if missed else ["No target is missed."]
    return "\n\n".join(parts) + "\n"


def _chosen(results: Results, world: World, *, optimistic: bool) -> list[Finding]:
    return [f for f in results.findings if f.world is world and f.optimistic == optimistic]


def _checks(findings: Sequence[Finding], optimists: Sequence[Finding]) -> str:
    refuted = {each.program: f"{len(each.check.refuted):,}" for each in optimists}
    header = "Program|Methods|Proved|Of those, ran|Sites that met an outsider|Refuted|Mispredicted"

    def cells(finding: Finding) -> Iterator[str]:
        check = finding.check
        yield finding.program
        counts = (finding.methods, check.proved, check.ran, check.met_outsiders)
        yield from (f"{n:,}" for n in (*counts, len(check.refuted), len(check.mispredicted)))
        yield from [refuted.get(finding.program, "–")] if refuted else []

    titles = header.split("|") + ["Refuted if optimistic"] * bool(refuted)
    return table(titles, (list(cells(each)) for each in findings))


def _shares(name: str, findings: Sequence[Finding]) -> str:
    """A table's first row is the number of sites that the others divide."""
    whole, *labels = (row.label for row in findings[0].tables[name].rows)
    rows = [
        [
            each.program,
            f"{each.tables[name][whole].sites:,}",
            *(_mean([each.tables[name][label]]) for label in labels),
        ]
        for each in findings
    ]
    means = (_mean([each.tables[name][label] for each in findings]) for label in labels)
    rows += [["Mean", "", *means], ["The paper's mean", "", *(_pair(*_PAPER[n]) for n in labels)]]
    return table(["Program", whole, *labels], rows)


def _proofs(findings: Sequence[Finding]) -> str:
    def cell(row: Row) -> str:
        return f"{row.sites:,} ({row.call_share or 0:.1%})"

    labels = [row.label for row in findings[0].tables["proofs"].rows]
    rows = ([each.program, *map(cell, each.tables["proofs"].rows)] for each in findings)
    return table(["Program", *labels], rows)


def _mean(rows: Sequence[Row]) -> str:
    sites = [100 * row.site_share for row in rows if row.site_share is not None]
    calls = [100 * row.call_share for row in rows if row.call_share is not None]
    return _pair(fmean(sites) if sites else None, fmean(calls) if calls else None)


def _pair(sites: float | None, calls: float | None) -> str:
    return " / ".join("–" if share is None else f"{share:.1f}" for share in (sites, calls))
