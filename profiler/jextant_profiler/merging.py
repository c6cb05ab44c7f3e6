"""Sums profiles. The result does not depend on their order or grouping."""

from collections.abc import Iterable

from jextant_profiler.jxp.building import build_profile
from jextant_profiler.jxp.flattening import flatten
from jextant_profiler.jxp.tally import summed
from jextant_profiler.profile import Profile


def merge_profiles(profiles: Iterable[Profile]) -> Profile:
    """Sums the counts of the same code. Versions of a method with different code stay apart."""
    return build_profile(summed(map(flatten, profiles)))
