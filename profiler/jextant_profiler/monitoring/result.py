"""The result of `jextant monitor`."""

from dataclasses import asdict, dataclass

from jextant_profiler.profile import ClassLoad, GuardProfile, Mode, Span, Standing, WatchedSite


def hit_rate(hits: int, misses: int) -> float | None:
    """From 0 to 1, or None if no test ran."""
    return hits / (hits + misses) if hits + misses else None


def expected_hit_rate(hits: int, misses: int, expected_hits: int) -> float | None:
    """The rate that the training profile predicts for these tests, or None if no test ran."""
    return min(1.0, expected_hits / (hits + misses)) if hits + misses else None


@dataclass(frozen=True, slots=True)
class Culprit:
    """A class that missed at `guards` guards, or is an unprofiled receiver at `sites` other calls.

    It had `calls` calls there. `load` is its latest, or for a lambda its creator's, if recorded.
    """

    name: str
    standing: Standing
    misses: int
    guards: int
    calls: int
    sites: int
    load: ClassLoad | None

    def to_json(self) -> dict[str, object]:
        load = self.load
        return {
            "class": self.name,
            "standing": self.standing.value,
            "misses": self.misses,
            "guards": self.guards,
            "unguarded_calls": self.calls,
            "unguarded_sites": self.sites,
            "loader": load and load.loader,
            "source": load and load.source,
            "loaded": load and load.first,
        }


@dataclass(frozen=True)
class Monitoring:
    """The guards that ran, the most misses first, and the `drift` at hot calls without a guard.

    `classes` has the most harmful first. `timeline` sums all guards, in spans that do not overlap.
    `notices` name the files that could not be read, and the like.
    """

    guards: tuple[GuardProfile, ...]
    drift: tuple[WatchedSite, ...]
    classes: tuple[Culprit, ...]
    timeline: tuple[Span, ...]
    advice: tuple[str, ...]
    runs: int
    modes: frozenset[Mode]
    notices: tuple[str, ...] = ()

    @property
    def hits(self) -> int:
        return sum(guard.hits for guard in self.guards)

    @property
    def misses(self) -> int:
        return sum(guard.misses for guard in self.guards)

    @property
    def hit_rate(self) -> float | None:
        return hit_rate(self.hits, self.misses)

    @property
    def expected_hit_rate(self) -> float | None:
        """The rate that the training profile predicts for the same guards."""
        expected = sum(guard.expected_hits for guard in self.guards)
        return expected_hit_rate(self.hits, self.misses, expected)

    def reaches(self, percent: float) -> bool:
        """Whether the hit rate is at least `percent`. False if no guard ran, as with wrong jars."""
        return self.hit_rate is not None and 100 * self.hits >= percent * (self.hits + self.misses)

    def to_json(self) -> dict[str, object]:
        return {
            "hits": self.hits,
            "misses": self.misses,
            "hit_rate": self.hit_rate,
            "expected_hit_rate": self.expected_hit_rate,
            "guards": [_guard(each) for each in self.guards],
            "drift": [_drift(each) for each in self.drift],
            "classes": [each.to_json() for each in self.classes],
            "timeline": [asdict(span) for span in self.timeline],
            "advice": list(self.advice),
            "runs": self.runs,
            "modes": sorted(self.modes),
            "notices": list(self.notices),
        }


def _guard(guard: GuardProfile) -> dict[str, object]:
    return guard.site.to_json() | {
        "plan": guard.plan,
        "kind": guard.kind,
        "tested": list(guard.tested),
        "hits": guard.hits,
        "misses": guard.misses,
        "hit_rate": hit_rate(guard.hits, guard.misses),
        "expected_hit_rate": expected_hit_rate(guard.hits, guard.misses, guard.expected_hits),
        "missed_classes": {miss.name: miss.count for miss in guard.missed},
    }


def _drift(watched: WatchedSite) -> dict[str, object]:
    return watched.site.to_json() | {
        "plan": watched.plan,
        "calls": watched.calls,
        "receivers": {each.name: each.calls for each in watched.strangers if each.calls},
        "overriders": [each.name for each in watched.strangers if each.overrides],
    }
