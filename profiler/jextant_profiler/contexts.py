"""Finds the calling contexts in which a polymorphic site sees only one class."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from jextant_profiler.profile import Caller, CallingContext, SiteProfile


@dataclass(frozen=True, slots=True)
class ContextSplit:
    """The `contexts` in which a site sees one receiver class, by caller, class of `this` or both.

    They have None for what the split ignores, and make `share` of the site's sampled calls.
    """

    site: SiteProfile
    by_caller: bool
    by_this: bool
    contexts: tuple[CallingContext, ...]
    share: float


def best_split(site: SiteProfile) -> ContextSplit | None:
    """The split that makes the most calls monomorphic; of equals, the one with fewest contexts."""
    if len({context.receiver for context in site.contexts if context.calls}) < 2:
        return None
    total, splits = sum(context.calls for context in site.contexts), []
    for by_caller, by_this in ((False, True), (True, False), (True, True)):
        found = sorted(_monomorphic(site, by_caller, by_this), key=lambda each: -each.calls)
        share = sum(context.calls for context in found) / total
        splits.append(ContextSplit(site, by_caller, by_this, tuple(found), share))
    best = max(splits, key=lambda split: (split.share, -len(split.contexts)))
    return best if best.contexts else None


def _monomorphic(site: SiteProfile, by_caller: bool, by_this: bool) -> Iterator[CallingContext]:
    groups: dict[tuple[str | None, Caller | None], Counter[str]] = defaultdict(Counter)
    for context in site.contexts:
        key = (context.this_class if by_this else None, context.caller if by_caller else None)
        if context.calls and key != (None, None):
            groups[key][context.receiver] += context.calls
    for (this_class, caller), receivers in groups.items():
        if len(receivers) == 1:
            yield CallingContext(this_class, caller, *receivers.popitem())
