"""Sums the guards of some runs, and finds the classes behind their misses."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence

from jextant_profiler.merge import merge_profiles
from jextant_profiler.monitoring.advice import advise
from jextant_profiler.monitoring.result import Culprit, Monitoring
from jextant_profiler.profile import (
    ClassLoad,
    GuardProfile,
    Miss,
    Profile,
    Run,
    Span,
    Standing,
    UnprofiledReceiver,
    WatchedSite,
    creator_of,
)


def assess(runs: Sequence[Run], notices: Iterable[str] = ()) -> Monitoring:
    """Assesses runs that `monitored` has cut down."""
    profile = merge_profiles(run.profile for run in runs)
    guards = sorted(
        (guard for guard in profile.guards if guard.hits or guard.misses),
        key=lambda guard: (-guard.misses, -guard.hits),
    )
    drift = sorted(
        (site for site in profile.watched if site.strangers),
        key=lambda site: -sum(each.calls for each in site.strangers),
    )
    classes = sorted(_culprits(profile), key=lambda c: (-c.misses - c.calls, -c.sites, c.name))
    modes = frozenset(mode for run in runs for mode in run.modes)
    return Monitoring(
        guards=tuple(guards),
        drift=tuple(drift),
        classes=tuple(classes),
        timeline=tuple(timeline(span for guard in guards for span in guard.history)),
        advice=tuple(advise(profile, classes, modes)),
        runs=sum(run.runs for run in runs),
        modes=modes,
        notices=tuple(notices),
    )


def monitored(
    guards: Iterable[GuardProfile],
    watched: Iterable[WatchedSite],
    loads_of: Callable[[str], Iterable[ClassLoad]],
) -> Profile:
    """A profile of only the guards, the watched sites, and the loads of the classes in them."""
    guards, watched = tuple(guards), tuple(watched)
    names = {miss.name for guard in guards for miss in guard.missed}
    names |= {receiver.name for site in watched for receiver in site.strangers}
    names |= set(map(creator_of, names))
    loads = tuple(load for name in sorted(names) for load in loads_of(name))
    return Profile((), (), loads=loads, guards=guards, watched=watched)


def timeline(spans: Iterable[Span]) -> list[Span]:
    """Merges overlapping spans, by adding each to the longest that contains it."""
    whole: list[Span] = []
    for span in sorted(spans, key=lambda each: (each.start, -each.length)):
        if whole and span.start < (last := whole[-1]).start + last.length:
            hits, misses = last.hits + span.hits, last.misses + span.misses
            whole[-1] = Span(last.start, last.length, hits, misses)
        else:
            whole.append(span)
    return whole


def _culprits(profile: Profile) -> Iterator[Culprit]:
    misses: defaultdict[str, list[Miss]] = defaultdict(list)
    unprofiled: defaultdict[str, list[UnprofiledReceiver]] = defaultdict(list)
    for miss in (miss for guard in profile.guards for miss in guard.missed):
        misses[miss.name].append(miss)
    for receiver in (each for site in profile.watched for each in site.strangers):
        unprofiled[receiver.name].append(receiver)
    # Of two loaders' classes of one name, the later is the likelier to be new.
    loads = {load.name: load for load in sorted(profile.loads, key=lambda load: load.first or 0)}
    for name in misses.keys() | unprofiled.keys():
        own, unguarded = misses[name], unprofiled[name]
        yield Culprit(
            name,
            Standing.OUTSIDE if unguarded else max(own, key=lambda miss: miss.count).standing,
            misses=sum(miss.count for miss in own),
            guards=len(own),
            calls=sum(each.calls for each in unguarded),
            sites=len(unguarded),
            load=loads.get(name) or loads.get(creator_of(name)),
        )
