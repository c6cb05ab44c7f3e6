"""The result of `monitor` as text."""

from collections.abc import Iterator

from jextant.cli.terminal import one_line
from jextant.cli.wording import count, local_time, section
from jextant_profiler.monitoring import Culprit, Monitoring, hit_rate
from jextant_profiler.profile import GuardProfile, Standing, WatchedSite

_RECENT_MILLISECONDS = 60_000
_CLASSES_IN_A_ROW = 3
_STANDINGS = {
    Standing.OUTSIDE: "outside the closed world",
    Standing.RARE: "known, but too rare to get a test",
    Standing.NAMESAKE: "has a test, but is not the class that the guard found",
}


def of_monitoring(result: Monitoring, top: int) -> Iterator[str]:
    yield _headline(result)
    yield from section("Guards, the most misses first", [_guard(g) for g in result.guards], top)
    yield from section("Hot calls with no guard", [_drift(each) for each in result.drift], top)
    yield from section("Classes", [_culprit(each) for each in result.classes], top)
    yield from ("", "Advice:", *(f"  {one_line(line)}" for line in result.advice))


def _headline(result: Monitoring) -> str:
    if result.hit_rate is None:
        return f"No guard ran in {count(result.runs, 'run')}."
    line = (
        f"Hit rate {_rate(result.hits, result.misses)}"
        f" ({result.expected_hit_rate:.1%} planned): {count(result.hits, 'hit')} and"
        f" {count(result.misses, 'miss')} at {count(len(result.guards), 'guard')},"
        f" in {count(result.runs, 'run')}."
    )
    since = max((s.start + s.length for s in result.timeline), default=0) - _RECENT_MILLISECONDS
    recent = [span for span in result.timeline if span.start >= since]
    if 0 < len(recent) < len(result.timeline):
        rate = _rate(sum(span.hits for span in recent), sum(span.misses for span in recent))
        line += f" In the last minute of tests: {rate}."
    return line


def _guard(guard: GuardProfile) -> str:
    row = f"  {_rate(guard.hits, guard.misses):>6}  {one_line(_call(guard))}"
    row += f": {count(guard.hits, 'hit')}, {count(guard.misses, 'miss')}"
    for miss in guard.missed[:_CLASSES_IN_A_ROW]:
        row += f"\n  {miss.count:>14,}  {one_line(miss.name)} ({miss.standing})"
    return row + _more(len(guard.missed))


def _drift(watched: WatchedSite) -> str:
    row = f"  {one_line(_call(watched))}"
    for each in watched.strangers[:_CLASSES_IN_A_ROW]:
        share = f"{each.calls / watched.calls:.1%} of calls" if watched.calls else "overrides it"
        row += f"\n  {share:>16}  {one_line(each.name)}"
    return row + _more(len(watched.strangers))


def _culprit(culprit: Culprit) -> str:
    harms = [count(culprit.misses, "miss")] if culprit.misses else []
    harms += [count(culprit.sites, "unguarded site")] if culprit.sites else []
    row = f"  {one_line(culprit.name)}: {' and '.join(harms)}; {_STANDINGS[culprit.standing]}"
    if load := culprit.load:
        when = f"at {local_time(load.first)}" if load.first else "before the agent came"
        source = f" from {load.source}" if load.source else ""
        row += "\n" + one_line(f"    loaded {when} by {load.loader}{source}")
    return row


def _call(entry: GuardProfile | WatchedSite) -> str:
    return f"{entry.site} calls {entry.site.callee}"


def _more(classes: int) -> str:
    return f"\n{'':18}and {classes - _CLASSES_IN_A_ROW:,} more" * (classes > _CLASSES_IN_A_ROW)


def _rate(hits: int, misses: int) -> str:
    """A hit rate in percent, never rounded up to 100% while there are misses."""
    return f"{min(hit_rate(hits, misses) or 0, 0.999 if misses else 1):.1%}"
