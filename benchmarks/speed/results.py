"""The results of the speed experiment: its tables, and which targets apply."""

from collections.abc import Container, Iterator
from dataclasses import astuple, dataclass, field
from statistics import median

from benchmarks.harness.programs import PROGRAMS, Group
from benchmarks.harness.results import Finding, Results, Row, Table, notes
from benchmarks.harness.turns import Series, ratio, shortcomings
from benchmarks.harness.workspace import Specialization
from benchmarks.speed import targets
from benchmarks.speed.rounds import ORIGINAL, SIDES, SPECIALIZED, by_group, sides_of, speedup
from benchmarks.speed.targets import ProgramResult


@dataclass
class SpeedResults(Results):
    """`together` is the specialization of all the programs' jars as one class path.

    The timings are by JDK, as in "JDK 17". With `only_loads`, no call was rewritten.
    """

    programs: list[ProgramResult]
    together: Specialization | None = None
    steady_state: dict[str, Series] = field(default_factory=dict)
    short_runs: dict[str, Series] = field(default_factory=dict)
    only_loads: bool = False
    is_c1_only: bool = False

    def sections(self) -> Iterator[Table]:
        yield from (self._rewrites(), self._class_tests(), self._traces())
        yield from (self._speed(jdk, series) for jdk, series in self.steady_state.items())
        yield from (_short_runs(jdk, series) for jdk, series in self.short_runs.items())

    def targets(self) -> Iterator[Finding]:
        yield from targets.behaviour(self.programs)
        if not self.only_loads:
            yield from targets.class_tests(self.programs)
        if self.together:
            yield targets.memory(self.together)
        yield from targets.beside_soot(self.programs)
        for jdk, series in self.steady_state.items():
            for group, own in by_group(series):
                if self.only_loads or (group is Group.KERNELS and self.is_c1_only):
                    yield from targets.no_slower(jdk, group, own)
                elif group is Group.KERNELS:
                    yield from targets.kernels(jdk, own)
                else:
                    yield from targets.real(jdk, own, self.is_c1_only)
        yield from (targets.short_runs(jdk, series) for jdk, series in self.short_runs.items())

    def omissions(self) -> list[str]:
        lists = {
            "not checked": set(PROGRAMS) - {r.program.name for r in self.programs if r.checks},
            "not timed": set(PROGRAMS).difference(*self.steady_state.values()),
            **shortcomings(self.steady_state.values()),
        }
        return notes(lists) + ["memory on a large class path not measured"] * (not self.together)

    def _rewrites(self) -> Table:
        releases = sorted({check.release for result in self.programs for check in result.checks})
        header = ["Program", "Jars, MB", "Hot megamorphic sites", "Rewrites", "Fast paths"]
        header += ["Loads removed", *(f"Guards taken, JDK {release}" for release in releases)]
        rows: list[Row] = []
        for result in self.programs:
            if done := result.specialization:
                taken = {c.release: f"{c.guards.taken} of {c.guards.listed}" for c in result.checks}
                counts = (done.hot_megamorphic_sites, done.rewrites, done.fast_paths, done.loads)
                guards = (taken.get(release, "failed") for release in releases)
                rows.append(
                    [result.program.name, f"{done.input_bytes / 1e6:.2f}", *counts, *guards]
                )
        return Table("Rewrites", header, rows)

    def _class_tests(self) -> Table:
        counts = {r.program.name: r.checks[0].tests for r in self.programs if r.checks}
        rows = [
            [name, n.per_site, n.placed, f"{n.placed / n.per_site:.3g}" if n.per_site else None]
            for name, n in counts.items()
        ]
        header = ["Program", "One guard per site", "As placed", "Ratio"]
        return Table("Class tests executed", header, rows)

    def _traces(self) -> Table:
        rows = [
            [result.program.name, check.release, *astuple(check.drop_in)]
            for result in self.programs
            for check in result.checks
            if check.drop_in
        ]
        header = ["Program", "JDK", "Events compared", "On other threads", "Classes loaded"]
        return Table("Tracing and mixing", [*header, "Of those, specialized"], rows)

    def _speed(self, jdk: str, series: Series) -> Table:
        _, *sides = sides_of(series.values())
        failed = {result.program.name: result.failed_rivals for result in self.programs}

        def cell(own: Series, side: str, failures: Container[str] = ()) -> object:
            if side in sides_of(own.values()):
                return speedup(own.values(), side)
            return "fails" if side in failures else None

        rows = []
        for group, own in by_group(series):
            for name, rounds in own.items():
                original = median(one.milliseconds[ORIGINAL] for one in rounds)
                cells = (cell({name: rounds}, side, failed[name]) for side in sides)
                rows.append([name, f"{original:.1f}", *cells])
            rows.append([_mean_label(group), "", *(cell(own, side) for side in sides)])
        header = ["Program", "Original, ms", "Speedup (95% interval)", "Control (95% interval)"]
        header += [side[0].upper() + side[1:] for side in sides if side not in SIDES]
        return Table(f"Speed on {jdk}", header, rows)


def _short_runs(jdk: str, series: Series) -> Table:
    rows: list[Row] = []
    for group, own in by_group(series):
        rows += ([name, ratio([rounds], SPECIALIZED, ORIGINAL)] for name, rounds in own.items())
        rows.append([_mean_label(group), ratio(own.values(), SPECIALIZED, ORIGINAL)])
    header = ["Program", "Time, of the original's (95% interval)"]
    return Table(f"Short runs on {jdk}", header, rows)


def _mean_label(group: Group) -> str:
    return f"**{group.capitalize()}, geometric mean**"
