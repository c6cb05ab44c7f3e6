"""Compares a sampled profile with an exact one of the same input."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from benchmarks.harness.processes import BenchmarkError
from jextant_bytecode.names import Method, Site
from jextant_profiler.profile import Profile, SiteProfile

HOT_SHARE = 0.95


@dataclass(frozen=True)
class Accuracy:
    """A site's error is the largest difference in the share of any receiver, in points.

    `hot_sites` are the fewest that make `HOT_SHARE` of the exact profile's virtual calls, and the
    worst site is among them. `total_ratio` is the sampled number of virtual calls over the exact
    one. `unshared_methods` ran in only one of the two recordings.
    """

    hot_sites: int
    worst_site: str
    worst_points: float
    total_ratio: float
    unshared_methods: int


def compare_profiles(sampled: Profile, exact: Profile) -> Accuracy:
    estimated, counted = _sites(sampled), _sites(exact)
    total = sum(site.calls for site in counted.values())
    if not total:
        raise BenchmarkError("the exact profile has no virtual call")
    errors = {key: _share_error(estimated.get(key), counted[key]) for key in _hot(counted, total)}
    worst = max(errors, key=errors.__getitem__)
    return Accuracy(
        hot_sites=len(errors),
        worst_site=f"{worst} {worst.callee}",
        worst_points=errors[worst],
        total_ratio=sum(site.calls for site in estimated.values()) / total,
        unshared_methods=len(_methods(sampled) ^ _methods(exact)),
    )


def _sites(profile: Profile) -> dict[Site, SiteProfile]:
    return {site.site: site for method in profile.methods for site in method.sites}


def _methods(profile: Profile) -> set[Method]:
    return {entry.method for entry in profile.methods}


def _hot(sites: Mapping[Site, SiteProfile], total: int) -> Iterator[Site]:
    covered = 0
    for site in sorted(sites.values(), key=lambda site: -site.calls):
        if covered >= HOT_SHARE * total:
            return
        covered += site.calls
        yield site.site


def _share_error(estimated: SiteProfile | None, counted: SiteProfile) -> float:
    """A site that sampling missed is as wrong as can be."""
    if estimated is None or not estimated.calls:
        return 100
    left, right = (
        {receiver.name: 100 * receiver.calls / site.calls for receiver in site.receivers}
        for site in (estimated, counted)
    )
    return max((abs(left.get(name, 0) - right.get(name, 0)) for name in left | right), default=0)
