"""The results as Markdown."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from benchmarks.callgraph.graphs import Cost
from benchmarks.callgraph.results import Contest, Results, Side
from benchmarks.callgraph.verdict import misses
from benchmarks.reporting import bullets, table

_Row = Sequence[object]


def markdown(results: Results) -> str:
    contests = sorted(results.contests, key=lambda each: each.algorithm, reverse=True)
    rivals = [each for each in contests if each.soot]
    parts = [bullets(f"{name}: {value}" for name, value in results.conditions.items())]
    head = "Program|Algorithm|"
    pairs = "Seconds|Peak MB|Recall|Methods|Edges"
    parts += _table("jextant / Soot", head + pairs, map(_beside_soot, contests))
    parts += _table("With cold caches, jextant / Soot", head + "Seconds|Peak MB", _cold(rivals))
    edges = "Sites|Open|Soot's edges|Ours|Ours with open sites at CHA's size"
    parts += _table("Edges into the application at shared sites", head + edges, _edges(rivals))
    executed = [
        (
            c.program,
            c.algorithm,
            f"{c.executed.total:,}",
            c.executed.only_open,
            len(c.executed.lost),
        )
        for c in contests
    ]
    parts += _table("Executed edges", head + "Edges|Only open|Lost", executed)
    algorithms = [each["algorithm"] for each in next(iter(results.measurements.values()), [])]
    for scope in ("program", "inputs"):
        title = f"Methods removed / edges removed / sites resolved, in percent: the {scope}"
        header = "|".join(["Program", "CHA's methods / edges / polymorphic sites", *algorithms[1:]])
        rows = [(name, *_removed(each, scope)) for name, each in results.measurements.items()]
        parts += _table(title, header, rows)
    header = "|".join(["Program", *algorithms, "Profile"])
    parts += _table(
        "Calls at sites with one target (and not open), in percent", header, _shares(results)
    )
    growth = [(g.copies, f"{g.input_methods:,}", *_cost(g.cost)) for g in results.growth]
    parts += _table("Growth of VTA", "Copies|Reachable methods in them|Seconds|Peak MB", growth)
    missed = list(misses(results))
    parts += (
        ["### Missed", bullets(missed)] if missed else ["No target that was measured is missed."]
    )
    return "\n\n".join(parts) + "\n"


def _table(title: str, header: str, rows: Iterable[_Row]) -> list[str]:
    cells = [list(map(str, row)) for row in rows]
    return [f"### {title}", table(header.split("|"), cells)] if cells else []


def _cost(cost: Cost) -> tuple[str, str]:
    return f"{cost.seconds:.1f}", f"{cost.peak_bytes / 1e6:,.0f}"


def _side(side: Side | None) -> Sequence[str]:
    if side is None:
        return ["–"] * 5
    return *_cost(side.cost), f"{side.recall:.1%}", f"{side.methods:,}", f"{side.edges / 1e6:.2f} M"


def _beside_soot(contest: Contest) -> _Row:
    pairs = zip(_side(contest.ours), _side(contest.soot), strict=True)
    return contest.program, contest.algorithm, *map(" / ".join, pairs)


def _cold(contests: Iterable[Contest]) -> Iterator[_Row]:
    for each in contests:
        if each.cold and each.soot:
            pairs = zip(_cost(each.cold), _cost(each.soot.cost), strict=True)
            yield each.program, each.algorithm, *map(" / ".join, pairs)


def _edges(contests: Iterable[Contest]) -> Iterator[_Row]:
    for each in contests:
        if shared := each.shared:
            ratios = (f"{n / shared.theirs:.2f}×" for n in (shared.ours, shared.ours_with_open))
            sites = (f"{shared.sites:,}", f"{shared.open / shared.sites:.0%}")
            yield each.program, each.algorithm, *sites, f"{shared.theirs:,}", *ratios


def _removed(measurements: list[dict[str, Any]], scope: str) -> Iterator[str]:
    cha, *others = (each[scope] for each in measurements)
    yield f"{cha['methods']:,} / {cha['edges']:,} / {cha['polymorphic_sites']:,}"
    for size in others:
        shares = (
            size["methods_removed"] / cha["methods"],
            size["edges_removed"] / cha["edges"],
            (size["resolved"] + size["eliminated"]) / cha["polymorphic_sites"],
        )
        yield " / ".join(f"{100 * share:.0f}" for share in shares)


def _shares(results: Results) -> Iterator[_Row]:
    for name, measurements in results.measurements.items():
        cells = (f"{100 * m['monomorphic']:.0f} ({100 * m['proven']:.0f})" for m in measurements)
        yield name, *cells, f"{100 * results.observed[name]:.0f}"
