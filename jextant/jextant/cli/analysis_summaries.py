"""The results of `callgraph`, `analyze`, `effects` and `loops` as text."""

from collections import Counter
from collections.abc import Iterator, Sequence

from jextant import (
    Analysis,
    CallGraph,
    Effects,
    Finding,
    LoadVerdict,
    Loops,
    Measurement,
    RankedLoop,
    SiteEffects,
    SiteState,
)
from jextant.cli.wording import count, section
from jextant_analysis.callgraph import GraphSize
from jextant_analysis.extant import Table

_NAMED_FIELDS = 6
_FINDINGS = {
    Finding.PARALLEL: "parallel",
    Finding.CONDITIONAL: "parallel on a condition",
    Finding.REDUCTION: "parallel but for a reduction",
    Finding.SEQUENTIAL: "not parallel",
    Finding.UNKNOWN: "unknown",
}


def call_graph_notices(graph: CallGraph, *, has_profile: bool) -> Iterator[str]:
    yield from (f"{cause}; it counts as unknown code" for cause in graph.damaged.values())
    if graph.missing:
        more = f" and {len(graph.missing) - 3:,} more" if len(graph.missing) > 3 else ""
        names = ", ".join(graph.missing[:3]) + more
        yield f"missing, so unknown code: {names}; --classpath adds libraries"
    if has_profile and graph.observed is None:
        yield "the profile has no virtual call that is in the inputs"


def of_call_graph(graph: CallGraph, top: int) -> Iterator[str]:
    virtual = [site for site in graph.sites if site.is_virtual]
    polymorphic = sorted((s for s in virtual if len(s.targets) > 1), key=lambda s: -len(s.targets))
    opens = [site for site in graph.sites if site.open]
    yield (
        f"{graph.algorithm} from {graph.main}: {count(len(graph.methods), 'reachable method')}, "
        f"{len(graph.input_methods):,} of them in the inputs; "
        f"{len(graph.unreachable):,} unreachable there"
    )
    yield (
        f"{count(len(graph.sites), 'call site')} in the inputs: {len(virtual):,} virtual, "
        f"{len(polymorphic):,} with several targets, {len(opens):,} open"
    )
    for title, sizes in (
        ("The whole program", [each.program for each in graph.measurements]),
        ("The inputs", [each.inputs for each in graph.measurements]),
    ):
        yield from ("", f"{title}, against CHA:", *_sizes(graph.measurements, sizes))
    if graph.observed is not None:
        yield from ("", "The inputs' profiled virtual calls at sites with one target:")
        for each in graph.measurements:
            closed = "" if each.proven is None else f"  ({each.proven:.1%} without open sites)"
            yield f"  {each.algorithm:<10}{each.monomorphic:>7.1%}{closed}"
        yield f"  {'profile':<10}{graph.observed:>7.1%}"
    rows = [f"{len(s.targets):>8,}  {s.site} calls {s.site.callee}" for s in polymorphic]
    yield from section("Most targets", rows, top)
    yield from section("Open sites", [f"  {s.site} calls {s.site.callee}" for s in opens], top)
    yield from section("Missing classes", [f"  {name}" for name in graph.missing], top)


def _sizes(measurements: Sequence[Measurement], sizes: Sequence[GraphSize]) -> Iterator[str]:
    def row(*cells: str) -> str:
        return f"  {cells[0]:<10}" + "".join(f"{cell:>13}" for cell in cells[1:])

    yield row("", "methods", "removed", "edges", "removed", "polymorphic", "resolved", "eliminated")
    for each, size in zip(measurements, sizes, strict=True):
        yield row(
            each.algorithm,
            f"{size.methods:,}",
            _percent(size.methods_removed, size.methods + size.methods_removed),
            f"{size.edges:,}",
            _percent(size.edges_removed, size.edges + size.edges_removed),
            f"{size.polymorphic_sites - size.resolved - size.eliminated:,}",
            _percent(size.resolved, size.polymorphic_sites),
            _percent(size.eliminated, size.polymorphic_sites),
        )


def _percent(part: int, whole: int) -> str:
    return f"{part / whole:.1%}" if whole else "-"


def of_path(graph: CallGraph, wanted: str) -> Iterator[str]:
    if not graph.path:
        yield f"{wanted} is not reachable under {graph.algorithm}"
        return
    *callers, last = graph.path
    for step in callers:
        yield (
            f"{step.site} calls {step.site.callee}" if step.site else f"{step.method} brings about"
        )
    yield f"{last.method}{last.method.descriptor}"


def of_analysis(analysis: Analysis, top: int) -> Iterator[str]:
    classes, methods = count(len(analysis.classes), "class"), count(len(analysis.methods), "method")
    yield f"Closed world: {classes}, {methods}"
    counts = ", ".join(f"{number:,} {state}" for state, number in analysis.counts.items())
    yield f"{count(len(analysis.sites), 'virtual call')}: {counts}"
    if analysis.optimistic:
        yield "Optimistic: a class that loads later may defeat these states"
    for table in analysis.tables.values():
        yield from _table(table)
    for state in analysis.counts:
        sites = [each for each in analysis.sites if each.state is state]
        sites.sort(key=lambda each: (-(each.calls or 0), -len(each.targets)))
        yield from section(f"{state.capitalize()} calls", list(map(_site, sites)), top)


def _table(table: Table) -> Iterator[str]:
    yield from ("", f"{table.title}:")
    yield f"{'sites':>52}" + ("" if table.rows[0].calls is None else f"{'calls':>25}")
    for row in table.rows:
        line = f"  {row.label:<10}{row.meaning:<32}{row.sites:>8,}{_share(row.site_share)}"
        yield line if row.calls is None else f"{line}{row.calls:>17,}{_share(row.call_share)}"


def _share(share: float | None) -> str:
    return f"{'-':>8}" if share is None else f"{share:>8.1%}"


def _site(each: SiteState) -> str:
    calls = "  " if each.calls is None else f"{each.calls:>15,}  "
    proof = f" ({each.proof})" if each.proof else ""
    targets = count(len(each.targets), "known target")
    return f"{calls}{each.site} calls {each.site.callee}: {targets}{proof}"


def of_effects(result: Effects, top: int) -> Iterator[str]:
    counts = result.counts
    if result.method:
        yield f"{result.method}{result.method.descriptor}"
    yield f"{count(counts['sites'], 'call')}: {counts['complete']:,} with all their effects known"
    yield f"{count(counts['loads'], 'load')}: {counts['redundant']:,} redundant"
    if result.method:
        yield from section("Calls", list(map(_call, result.sites)), len(result.sites))
        yield from section("Loads", list(map(_load, result.loads)), len(result.loads))
    else:
        redundant = Counter(load.method for load in result.loads if load.redundant)
        rows = [f"{number:>7,}  {method}" for method, number in redundant.most_common()]
        yield from section("Redundant loads by method; --method shows one", rows, top)


def _call(each: SiteEffects) -> str:
    named = list(each.modifies[:_NAMED_FIELDS])
    if more := len(each.modifies) - len(named):
        named.append(f"{more:,} more")
    nothing = "modifies nothing" if each.complete else "modifies nothing in known code"
    parts = [f"may modify {', '.join(named)}" if named else nothing]
    if each.synchronizes:
        parts.append("it may synchronize")
    if not each.complete:
        parts.append(f"incomplete, since it may run {each.unknown}")
    return f"{_line(each.site.line)}{each.site.callee} {'; '.join(parts)}"


def _load(load: LoadVerdict) -> str:
    verdict = "redundant" if load.redundant else "not redundant"
    return f"{_line(load.line)}{load.field} is {verdict}: {load.reason}"


def _line(line: int | None) -> str:
    return "  " if line is None else f"  line {line}: "


def of_loops(result: Loops, top: int) -> Iterator[str]:
    counts = result.counts
    found = ", ".join(f"{counts[each]:,} {_FINDINGS[each]}" for each in Finding if counts[each])
    yield count(len(result.loops), "loop") + (f": {found}" if found else "")
    if not result.loops:
        return
    yield f"{counts['exception_free']:,} cannot throw"
    if result.loops[0].iterations is None:
        title, order = "Loops", list(Finding)
        shown = sorted(result.loops, key=lambda loop: order.index(loop.finding))
    else:
        title, shown = "Hottest loops", list(result.loops)
    yield from section(title, ["\n".join(_loop(loop)) for loop in shown], top)


def _loop(loop: RankedLoop) -> Iterator[str]:
    place = f"{loop.method}" + ("" if loop.line is None else f":{loop.line}")
    verdict = _FINDINGS[loop.finding] + (", cannot throw" if loop.exception_free else "")
    about = "about " if loop.estimated else ""
    heat = "" if loop.iterations is None else f" ({about}{count(loop.iterations, 'iteration')})"
    yield f"  {place}{heat}: {verdict}" + ("" if loop.reached else " (judged for any caller)")
    if not loop.parallel:
        yield f"      {loop.reason}"
    if loop.exception_reason:
        yield f"      {loop.exception_reason}"
