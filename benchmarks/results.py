"""What a run has found so far."""

import math
from dataclasses import asdict, dataclass, field

from benchmarks.catalogue import Group, Program
from benchmarks.checking import Check
from benchmarks.optimizer import Specialization
from benchmarks.timing import Timing
from jextant_specializer.compare.statistics import Estimate, summarize


@dataclass
class ProgramResult:
    """`short_runs` has the specialized program's time over the original's, by the JDK's release.
    `failed_rivals` has why a rival could not be timed. `soot_seconds` are for a call graph."""

    program: Program
    specialization: Specialization | None = None
    checks: list[Check] = field(default_factory=list)
    timings: list[Timing] = field(default_factory=list)
    short_runs: dict[int, Estimate] = field(default_factory=dict)
    failed_rivals: dict[str, str] = field(default_factory=dict)
    soot_seconds: float | None = None


@dataclass(frozen=True)
class GroupTiming:
    """The geometric mean over the timed `programs` of one group, on one JDK.

    Where one of the `rivals` fails, it counts as the original.
    """

    group: Group
    release: int
    programs: tuple[str, ...]
    speedup: Estimate
    control: Estimate
    rivals: dict[str, Estimate]


@dataclass
class Results:
    """`together` is the specialization of all the programs' jars as one class path.

    With `only_loads`, no call was rewritten.
    """

    conditions: dict[str, str]
    programs: list[ProgramResult]
    together: Specialization | None = None
    errors: list[str] = field(default_factory=list)
    only_loads: bool = False
    is_c1_only: bool = False

    def releases(self) -> list[int]:
        return sorted({timing.release for result in self.programs for timing in result.timings})

    def timings(self, group: Group, release: int) -> dict[str, Timing]:
        return {
            result.program.name: timing
            for result in self.programs
            for timing in result.timings
            if result.program.group == group and timing.release == release
        }

    def short_runs(self) -> dict[int, dict[Program, Estimate]]:
        """By the JDK's release."""
        releases = sorted({release for result in self.programs for release in result.short_runs})
        return {
            release: {
                r.program: r.short_runs[release] for r in self.programs if release in r.short_runs
            }
            for release in releases
        }

    def groups(self) -> list[GroupTiming]:
        return [
            _group_timing(group, release, timings)
            for release in self.releases()
            for group in Group
            if (timings := self.timings(group, release))
        ]

    def to_json(self) -> dict[str, object]:
        return {
            "conditions": self.conditions,
            "programs": [asdict(result, dict_factory=finite) for result in self.programs],
            "groups": [asdict(group, dict_factory=finite) for group in self.groups()],
            "together": asdict(self.together) if self.together else None,
        }


def _group_timing(group: Group, release: int, timings: dict[str, Timing]) -> GroupTiming:
    # The programs are fixed and the JVMs are the sample: one mean over the programs for each round.
    rounds = list(zip(*(timing.rounds for timing in timings.values()), strict=True))
    speedups = [summarize([one.speedup for one in across]).mean for across in rounds]
    controls = [summarize([one.control for one in across]).mean for across in rounds]
    rivals = {
        name: summarize(
            [summarize([r.rivals.get(name, 1.0) for r in each]).mean for each in rounds]
        )
        for name in dict.fromkeys(name for timing in timings.values() for name in timing.rivals)
    }
    means = (summarize(speedups), summarize(controls))
    return GroupTiming(group, release, tuple(timings), *means, rivals)


def finite(items: list[tuple[str, object]]) -> dict[str, object]:
    """JSON has no infinity, which is where the interval of a single round ends."""
    return {key: None if value == math.inf else value for key, value in items}
