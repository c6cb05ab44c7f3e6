"""The results of `live`, `merge` and `report` as text."""

from collections import Counter
from collections.abc import Iterator

from jextant import LiveStatus, Merge, Report
from jextant.cli.wording import count, local_time, section
from jextant_profiler.closed_world import CodeCount, Containment
from jextant_profiler.contexts import ContextSplit
from jextant_profiler.jit.timing import Timing
from jextant_profiler.morphism import targets
from jextant_profiler.profile import CallingContext, Mode, ReachKind, SiteProfile

_NAMED = 3
_SHORT_LIST = 5


def of_status(status: LiveStatus) -> Iterator[str]:
    for session in status.sessions:
        origin = "jextant attach" if session.attached else "-javaagent"
        yield f"{session.sessionid} ({origin}): {session.state}, mode {session.mode}"
        yield f"  profile  {session.destfile}"
        yield f"  classes  {session.classes:,}"
        yield f"  started  {local_time(session.started)}"
        yield f"  saved    {local_time(session.saved) if session.saved else 'not yet'}"


def of_merge(merge: Merge) -> Iterator[str]:
    yield (
        f"Merged {count(merge.runs, 'run')} from {count(len(merge.inputs), 'file')} into"
        f" {merge.output}: {count(merge.methods, 'method')}, {count(merge.sites, 'site')}"
    )


def of_report(report: Report, top: int) -> Iterator[str]:
    yield (
        f"{report.loaded_classes:,} classes loaded, {len(report.methods):,} methods run,"
        f" {report.virtual_calls:,} virtual calls at {len(report.sites):,} sites"
    )
    yield ", ".join(f"{share:.1%} {kind}" for kind, share in report.shares.items())
    world, few = report.closed_world, min(top, _SHORT_LIST)
    yield (
        f"Closed world: {_size(world.application)} in the application;"
        f" {_size(world.library)} seen in the JDK and other code without probes"
    )
    ways = Counter(way for way, _, _ in {(r.way, r.class_name, r.method) for r in report.reached})
    if ways:
        counts = (f"{ways[way]:,} by {way}" for way in ReachKind if ways[way])
        yield f"Reached indirectly: {', '.join(counts)}"
    yield from _caveats(report)
    if len(world.sources) > 1:
        rows = [f"  {name or 'no file'}: {_size(size)}" for name, size in world.sources.items()]
        yield from section("Closed world by source", rows, few)
    if report.against:
        yield from _of_containment(report.against, few)
    yield from section(
        "Hottest methods", [f"{each.calls:>15,}  {each.method}" for each in report.methods], top
    )
    yield from section("Hottest sites", [_of_site(site) for site in report.sites], top)
    calls = report.jit.calls if report.jit else ()
    verdicts = {call.site: f"; {call.verdicts[0]}" for call in calls if call.verdicts}
    rows = [
        f"{_of_site(site)}; {_of_dispatch(site)}{verdicts.get(site.site, '')}"
        for site in report.megamorphic
    ]
    yield from section("Megamorphic sites", rows, top)
    rows = [_of_split(split) for split in report.splits]
    yield from section("Monomorphic in context (from samples)", rows, few)
    if report.jit:
        yield from _of_timing(report.jit, top)


def _of_timing(timing: Timing, top: int) -> Iterator[str]:
    rows = [f"{timing.share(m):>15.1%}  {m.method}" for m in timing.methods if m.samples]
    yield from section(f"Time, of {count(timing.samples, 'sample')}", rows, top)
    rows = [
        f"{timing.share(call):>15.1%}  {call.site} calls {call.site.callee}; {verdict}"
        for call, verdict in timing.refusals()
    ]
    yield from section("Time in calls that the JIT did not inline", rows, top)


def _caveats(report: Report) -> Iterator[str]:
    if report.estimated:
        yield "Large counts are estimates, from samples; the set of methods run is exact."
    if report.modes == {Mode.GUARDS}:
        yield "Recorded in guards mode: only class loads and the methods of guards are counted."
    if report.modes == {Mode.JIT}:
        yield "Recorded with --jit: add a profile without it to see calls and receivers."
    if report.partial:
        yield "Covers only part of a JVM's life: the agent was attached, reset or paused."


def _of_containment(second: Containment, top: int) -> Iterator[str]:
    yield from ("", "The second run, with caller and callee inside the closed world:")
    for noun, calls, unknown in (
        ("calls", second.calls, "have no known caller, and count as inside"),
        ("virtual calls", second.virtual_calls, "have no known callee, and count as outside"),
    ):
        doubt = f"; {calls.unknown:,} {unknown}" if calls.unknown else ""
        yield (
            f"  {calls.share:.2%} of {calls.total:,} {noun},"
            f" {calls.application_share:.2%} within the application{doubt}"
        )
    rows = [f"{calls:>15,}  {method}" for method, calls in second.outside.items()]
    yield from section("Hottest methods outside the closed world", rows, top)


def _of_site(site: SiteProfile) -> str:
    leaders = ", ".join(f"{r.name} {r.calls / site.calls:.0%}" for r in site.receivers[:_NAMED])
    more = f" and {len(site.receivers) - _NAMED} more" if len(site.receivers) > _NAMED else ""
    on = f" on {leaders}{more}" if leaders else ""
    return f"{site.calls:>15,}  {site.site} calls {site.site.callee}{on}"


def _of_dispatch(site: SiteProfile) -> str:
    found = targets(site)
    text = f"{count(len(site.receivers), 'receiver')}, {count(len(found), 'target')}"
    if len(found) == 1:
        text += f" in {next(iter(found))}"
    return text if sum(found.values()) >= site.calls else f"at least {text}"


def _of_split(split: ContextSplit) -> str:
    site, by = split.site, " and ".join(["caller"] * split.by_caller + ["this"] * split.by_this)
    head = (
        f"{site.calls:>15,}  {site.site} calls {site.site.callee}: one class for {split.share:.0%}"
        f" of calls, in {count(len(split.contexts), 'context')} by {by}"
    )
    return "\n".join([head, *(f"{'':19}{_of_context(c)}" for c in split.contexts[:_NAMED])])


def _of_context(context: CallingContext) -> str:
    parts = [f"this is {context.this_class}"] if context.this_class else []
    if caller := context.caller:
        parts.append(f"from {caller.method}" + ("" if caller.line is None else f":{caller.line}"))
    return f"{', '.join(parts)}: {context.receiver}"


def _size(size: CodeCount) -> str:
    return f"{count(size.methods, 'method')} of {count(size.classes, 'class')}"
