"""Sorts call sites by how many classes they see, in the steps that matter to HotSpot's C2."""

from collections import Counter
from collections.abc import Iterable
from enum import StrEnum

from jextant_profiler.profile import SiteProfile

DOMINANT_PERCENT = 90


class Morphism(StrEnum):
    """How many receiver classes a site sees. C2 inlines at all but a megamorphic site."""

    MONOMORPHIC = "monomorphic"
    BIMORPHIC = "bimorphic"
    DOMINATED = "dominated"
    MEGAMORPHIC = "megamorphic"


def morphism(site: SiteProfile) -> Morphism:
    """A site is dominated if it has three or more classes, and one makes 90% of the calls."""
    counts = [receiver.calls for receiver in site.receivers]
    if sum(counts) >= site.calls and len(counts) <= 2:
        return Morphism.BIMORPHIC if len(counts) == 2 else Morphism.MONOMORPHIC
    if max(counts, default=0) * 100 >= site.calls * DOMINANT_PERCENT:
        return Morphism.DOMINATED
    return Morphism.MEGAMORPHIC


def calls_by_morphism(sites: Iterable[SiteProfile]) -> Counter[Morphism]:
    calls: Counter[Morphism] = Counter()
    for site in sites:
        calls[morphism(site)] += site.calls
    return calls


def targets(site: SiteProfile) -> dict[str, int]:
    """The calls at a site by the class that declares the method run, the most frequent first."""
    calls: Counter[str] = Counter()
    for receiver in site.receivers:
        if receiver.target is not None:
            calls[receiver.target] += receiver.calls
    return dict(calls.most_common())
