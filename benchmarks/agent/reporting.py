"""Writes the agent's results as Markdown and as JSON."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from pathlib import Path
from statistics import median

from benchmarks.agent.accuracy import POINTS
from benchmarks.agent.results import Results
from benchmarks.agent.rounds import Round, Series, added_milliseconds, added_ratio, ratio
from benchmarks.agent.sides import TOOLS, Side
from benchmarks.agent.verdict import judge, omissions
from benchmarks.reporting import bullets, show, table, write_results
from benchmarks.results import finite
from benchmarks.verdict import conclude

Pairs = Sequence[tuple[Side, Side]]

_START_UP: Pairs = [*((tool, Side.PLAIN) for tool in TOOLS), (Side.SAMPLED, Side.JACOCO)]
_STEADY_STATE: Pairs = [(Side.CONTROL, Side.PLAIN), *_START_UP]
_SAME_SPEED: Pairs = [(Side.SAMPLED, Side.EXACT), (Side.CONTROL, Side.EXACT)]
_GUARDS: Pairs = [(Side.GUARDS, Side.PLAIN), (Side.CONTROL, Side.PLAIN)]


def save(results: Results, folder: Path, *, finished: bool) -> None:
    """The verdict is left out until the run has finished."""
    document: dict[str, object] = asdict(results) | {"verdict": None}
    document["ratios"] = {
        "steady_state": _ratios_json(results.steady_state, _STEADY_STATE),
        "start_up": _ratios_json(results.start_up, _START_UP),
        "same_speed": _ratios_json(results.same_speed, _SAME_SPEED),
        "guards": _ratios_json(results.guards, _GUARDS),
    }
    if finished:
        findings, notes = judge(results), omissions(results)
        document["verdict"] = {
            "conclusion": conclude(findings, notes),
            "findings": [asdict(finding) for finding in findings],
            "omissions": notes,
        }
    write_results(document, markdown(results, finished=finished), folder)


def markdown(results: Results, *, finished: bool) -> str:
    parts = [bullets(f"{name}: {value}" for name, value in results.conditions.items())]
    if series := results.steady_state:
        parts += ["### Steady state", _ratios(series, _STEADY_STATE), *_compiling(series)]
    if series := results.start_up:
        parts += ["### Start-up", _ratios(series, _START_UP), "Added time:", _added(series)]
    if results.accuracy:
        parts += ["### Accuracy of sampling", _accuracy(results)]
    if results.rewrites:
        parts += ["### Jars specialized from each profile", _rewrites(results)]
    if series := results.same_speed:
        parts += [_ratios(series, _SAME_SPEED), *_compiling(series)]
    if series := results.guards:
        parts += ["### Guards mode", _ratios(series, _GUARDS), *_compiling(series)]
    if finished:
        findings, notes = judge(results), omissions(results)
        lines = [*map(str, findings), *(f"note: {note}" for note in notes)]
        parts += [f"### Verdict: {conclude(findings, notes)}", bullets(lines)]
    return "\n\n".join(parts) + "\n"


def _groups(series: Series, everything: str) -> Iterator[tuple[str, list[Sequence[Round]]]]:
    """Each program by itself, then all of them."""
    yield from ((name, [rounds]) for name, rounds in series.items())
    if series:
        yield everything, list(series.values())


def _ratios_json(series: Series, pairs: Pairs) -> dict[str, object]:
    return {
        name: {f"{a}/{b}": asdict(ratio(programs, a, b), dict_factory=finite) for a, b in pairs}
        for name, programs in _groups(series, "geometric mean")
    }


def _ratios(series: Series, pairs: Pairs) -> str:
    base = pairs[0][1]
    times = {n: f"{median(r.milliseconds[base] for r in rs):.1f}" for n, rs in series.items()}
    rows = (
        [name, times.get(name, ""), *(show(ratio(programs, *pair)) for pair in pairs)]
        for name, programs in _groups(series, "**Geometric mean**")
    )
    return table(["Program", f"{base}, ms", *(f"{a} / {b}" for a, b in pairs)], rows)


def _compiling(series: Series) -> list[str]:
    sides = list(next(iter(series.values()))[0].milliseconds)
    rows = []
    for name, rounds in series.items():
        row = [name, str(len(rounds)), f"{median(one.warm_up_seconds for one in rounds):.0f}"]
        for side in sides:
            share = median(one.compiling_shares[side] for one in rounds)
            row.append(f"{sum(side in one.still_compiling for one in rounds)} ({share:.0%})")
        rows.append(row)
    title = "Rounds still compiling when timed (and the JIT's median time over the program's):"
    return [title, table(["Program", "Rounds", "Warm-up, s", *sides], rows)]


def _added(series: Series) -> str:
    rows = []
    for name, programs in _groups(series, "**Sum**"):
        added = [sum(added_milliseconds(rounds, tool) for rounds in programs) for tool in TOOLS]
        versus = added_ratio(programs, Side.SAMPLED, Side.JACOCO)
        rows.append(
            [name, *(f"{ms:.0f}" for ms in added), "" if versus is None else f"{versus:.2f}×"]
        )
    return table(["Program", *(f"{tool}, ms" for tool in TOOLS), "sampled / JaCoCo"], rows)


def _accuracy(results: Results) -> str:
    header = ["Program", "Hot sites", f"Within {POINTS} points", "Worst, points", "Worst site"]
    header += ["Calls, sampled / exact", "Error of a site's count", "Methods run"]
    rows = []
    for name, one in results.accuracy.items():
        missing, extra = len(one.missing_methods), len(one.extra_methods)
        methods = f"{missing} missing, {extra} extra" if missing or extra else "the same"
        row = [name, str(one.hot_sites), f"{one.close_sites / one.hot_sites:.1%}"]
        row += [f"{one.worst_points:.1f}", f"`{one.worst_site}`", f"{one.total_ratio:.3f}"]
        rows.append([*row, f"{one.count_error:.1%}", f"{one.methods}: {methods}"])
    return table(header, rows)


def _rewrites(results: Results) -> str:
    rows = (
        [name, str(r.sampled), str(r.exact), "identical, not timed" if r.identical else "differ"]
        for name, r in results.rewrites.items()
    )
    return table(["Program", "Rewrites, sampled", "Rewrites, exact", "Jars"], rows)
