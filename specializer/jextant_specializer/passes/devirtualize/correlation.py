"""Finds where a call's receiver class correlates with its caller, or with the class of `this`.

The profile has only samples of those contexts, often a few, so chance must be ruled out.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass

from jextant_bytecode.names import Method
from jextant_profiler.morphism import DOMINANT_PERCENT
from jextant_profiler.profile import CallingContext, Profile, SiteProfile

ENOUGH_SAMPLES = 30
# A sample stands for about this many times the root of the site's calls. The agent
# halves its rate after `_CHEAP_WALKS` samples in all, and goes on slowing down.
_GAP = 20
_CHEAP_WALKS = 1000
_SURPRISE = math.log(200)
# Groups that are too small to convince by themselves may do so together, if they are this many.
_MOST = 0.8


@dataclass(frozen=True, slots=True)
class Correlation:
    """In some contexts, which make `part` of a site's calls, C2 would bind it to these classes."""

    part: float
    seen: tuple[str, ...]


def caller_of(context: CallingContext) -> tuple[Method, int | None] | None:
    return (context.caller.method, context.caller.index) if context.caller else None


class ContextSamples:
    """Samples that are taken to be exact are never put down to chance."""

    def __init__(self, profile: Profile, *, is_exact: bool):
        self._is_exact = is_exact
        sites = (site for entry in profile.methods for site in entry.sites if site.contexts)
        unslowed = sum(math.sqrt(site.calls) / _GAP for site in sites)
        self._gap = _GAP * (1 + math.sqrt(1 + 2 * unslowed / _CHEAP_WALKS)) / 2

    def count(self, site: SiteProfile, contexts: Iterable[CallingContext]) -> float:
        """About how many samples are behind these contexts of the site."""
        return sum(each.calls for each in contexts) / (self._gap * math.sqrt(max(1, site.calls)))

    def correlations(
        self, site: SiteProfile, key: Callable[[CallingContext], Hashable]
    ) -> dict[Hashable, Correlation]:
        """For each value of `key` under which the site sees few classes, and not by accident."""
        groups = defaultdict(list)
        for each in site.contexts:
            groups[key(each)].append(each)
        overall, sampled = {each.name: each.calls for each in site.receivers}, Counter[str]()
        for each in site.contexts:
            sampled[each.receiver] += each.calls
        found, surprises = {}, {}
        for value, contexts in groups.items():
            seen = Counter[str]()
            for each in contexts:
                seen[each.receiver] += each.calls
            top = [name for name, calls in seen.most_common(2) if calls and overall.get(name)]
            if top and len(seen) > 2:
                top = top[:1] if seen[top[0]] * 100 >= seen.total() * DOMINANT_PERCENT else []
            if top and len(groups) > 1:
                chance = sum(overall[name] for name in top) / site.calls
                surprises[value] = -math.log(chance) * (self.count(site, contexts) - len(top))
                # The samples only say how each class's own count is to be divided.
                calls = sum(overall[name] * seen[name] / sampled[name] for name in top)
                found[value] = Correlation(calls / site.calls, tuple(top))
        if self._is_exact:
            return found
        is_rule = sum(each.part for each in found.values()) >= _MOST and len(found) > 1
        needed = 0.0 if is_rule and sum(surprises.values()) >= _SURPRISE else _SURPRISE
        return {value: each for value, each in found.items() if surprises[value] > needed}
