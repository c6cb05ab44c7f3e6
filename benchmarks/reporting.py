"""Writes the results as Markdown and as JSON."""

import json
import math
import os
import platform
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, astuple
from pathlib import Path

from benchmarks.catalogue import Group, Program
from benchmarks.results import Results
from benchmarks.verdict import conclusion, judge, omissions
from jextant_specializer.compare.statistics import Estimate, summarize


def save(results: Results, folder: Path, *, finished: bool) -> None:
    """The verdict is left out until the run has finished."""
    document = results.to_json() | {"errors": results.errors, "verdict": None}
    if finished:
        document["verdict"] = {
            "conclusion": conclusion(results),
            "findings": [asdict(finding) for finding in judge(results)],
            "omissions": omissions(results),
        }
    write_results(document, markdown(results, finished=finished), folder)


def write_results(document: dict[str, object], page: str, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    text = json.dumps(document, indent=2, allow_nan=False)
    (folder / "results.json").write_text(text + "\n", encoding="utf-8")
    (folder / "results.md").write_text(page, encoding="utf-8")


def machine() -> str:
    return f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"


def markdown(results: Results, *, finished: bool) -> str:
    parts = [bullets(f"{name}: {value}" for name, value in results.conditions.items())]
    parts += ["### Rewrites", _rewrites(results)]
    header = ["Program", "One guard per site", "As placed", "Ratio"]
    parts += ["### Class tests executed", table(header, _test_rows(results))]
    if traces := list(_trace_rows(results)):
        header = ["Program", "JDK", "Events compared", "On other threads", "Classes loaded"]
        parts += ["### Tracing and mixing", table([*header, "Of those, specialized"], traces)]
    for release in results.releases():
        header = ["Program", "Original, ms", "Speedup (95% interval)", "Control (95% interval)"]
        groups = [group for group in results.groups() if group.release == release]
        rivals = list(dict.fromkeys(name for group in groups for name in group.rivals))
        header += [name[0].upper() + name[1:] for name in rivals]
        rows = _speed_rows(results, release, rivals)
        parts += [f"### Speed on JDK {release}", table(header, rows)]
    for release, times in results.short_runs().items():
        header = ["Program", "Time, of the original's (95% interval)"]
        parts += [f"### Short runs on JDK {release}", table(header, _short_rows(times))]
    if finished:
        lines = [*map(str, judge(results)), *(f"note: {note}" for note in omissions(results))]
        parts += [f"### Verdict: {conclusion(results)}", bullets(lines)]
    return "\n\n".join(parts) + "\n"


def show(estimate: Estimate) -> str:
    if estimate.high == math.inf:
        return f"{estimate.mean:.2f}×"
    return f"{estimate.mean:.2f}× ({estimate.low:.3f}–{estimate.high:.3f})"


def _test_rows(results: Results) -> list[list[str]]:
    counts = {r.program.name: r.checks[0].tests for r in results.programs if r.checks}
    return [
        [
            name,
            f"{n.per_site:,}",
            f"{n.placed:,}",
            f"{n.placed / n.per_site:.3g}" if n.per_site else "–",
        ]
        for name, n in counts.items()
    ]


def _trace_rows(results: Results) -> Iterator[list[str]]:
    for result in results.programs:
        for check in result.checks:
            if check.drop_in:
                counts = (check.release, *astuple(check.drop_in))
                yield [result.program.name, *(f"{count:,}" for count in counts)]


def _rewrites(results: Results) -> str:
    releases = sorted({check.release for result in results.programs for check in result.checks})
    header = ["Program", "Jars, MB", "Hot megamorphic sites", "Rewrites", "Shortcuts"]
    header += ["Loads removed"]
    header += [f"Guards taken, JDK {release}" for release in releases]
    rows = []
    for result in results.programs:
        if done := result.specialization:
            taken = {c.release: f"{c.guards.taken} of {c.guards.listed}" for c in result.checks}
            row = [result.program.name, f"{done.input_bytes / 1e6:.2f}"]
            row += map(str, (done.hot_megamorphic_sites, done.rewrites, done.shortcuts, done.loads))
            rows.append(row + [taken.get(release, "failed") for release in releases])
    return table(header, rows)


def _speed_rows(results: Results, release: int, rivals: Sequence[str]) -> Iterator[list[str]]:
    failed = {result.program.name: result.failed_rivals for result in results.programs}

    def cells(found: Mapping[str, Estimate], failures: Container[str]) -> Iterator[str]:
        for name in rivals:
            yield show(found[name]) if name in found else "fails" if name in failures else "–"

    for group in results.groups():
        if group.release == release:
            for name, timing in results.timings(group.group, release).items():
                own = [f"{timing.original_milliseconds:.1f}", show(timing.speedup)]
                yield [name, *own, show(timing.control), *cells(timing.rivals, failed[name])]
            label = f"**{group.group.capitalize()}, geometric mean**"
            own = ["", f"**{show(group.speedup)}**", show(group.control)]
            yield [label, *own, *cells(group.rivals, ())]


def _short_rows(times: Mapping[Program, Estimate]) -> Iterator[list[str]]:
    for group in Group:
        if own := {p.name: time for p, time in times.items() if p.group is group}:
            yield from ([name, show(time)] for name, time in own.items())
            mean = summarize([time.mean for time in own.values()]).mean
            yield [f"**{group.capitalize()}, geometric mean**", f"**{mean:.2f}×**"]


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    rule = ["---", *["---:"] * (len(header) - 1)]
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, rule, *rows))


def bullets(lines: Iterable[str]) -> str:
    return "\n".join(f"- {line}" for line in lines)
