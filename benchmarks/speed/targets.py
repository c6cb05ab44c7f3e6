"""What the speed experiment measures of a program, and the targets for each kind of measurement."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from benchmarks.harness.programs import PROGRAMS, Group, Program
from benchmarks.harness.results import Finding, holds_unless
from benchmarks.harness.turns import Series, ratio
from benchmarks.harness.workspace import Specialization
from benchmarks.speed.checks import Check
from benchmarks.speed.rivals import LIMITS, PROGUARD, SOURCE
from benchmarks.speed.rounds import ORIGINAL, SPECIALIZED, sides_of, speedup

KERNEL_MEAN = 4.0
KERNEL_FLOOR = 1.3
SHARE_OF_SOURCE = 0.9
REAL_MEAN = 1.06
REAL_MEAN_WITH_C1 = 1.12
REAL_BEST_TWO = 1.15
REAL_FLOOR = 0.98
SHORT_RUN_TIME = 1.02
LOOP_KERNEL_TESTS = 0.5
LARGE_CLASS_PATH = 10 * 2**20
MEMORY_LIMIT = 2 * 2**30


@dataclass
class ProgramResult:
    """`failed_rivals` has why a rival could not be timed. `soot_seconds` are for a call graph."""

    program: Program
    specialization: Specialization | None = None
    checks: list[Check] = field(default_factory=list)
    failed_rivals: dict[str, str] = field(default_factory=dict)
    soot_seconds: float | None = None


def behaviour(programs: Sequence[ProgramResult]) -> Iterator[Finding]:
    for release in sorted({check.release for r in programs for check in r.checks}):
        checks = [(r, c) for r in programs for c in r.checks if c.release == release]
        count = f"{len(checks)} of {len(programs)} programs"
        text = f"JDK {release}: {count} verify and print the same"
        yield Finding(len(checks) == len(programs), text)
        if traced := sum(check.drop_in is not None for _, check in checks):
            text = f"JDK {release}: {traced} have the original's trace, and print the same if mixed"
            yield Finding(traced == len(programs), text)
        idle = [
            result.program.name
            for result, check in checks
            if result.specialization
            and result.specialization.hot_megamorphic_sites
            and not check.guards.taken
        ]
        text = f"JDK {release}: those with hot megamorphic sites execute rewritten ones"
        yield holds_unless(idle, text)


def class_tests(programs: Sequence[ProgramResult]) -> Iterator[Finding]:
    counts = {r.program: r.checks[0].tests for r in programs if r.checks}
    if loops := {program.name: n for program, n in counts.items() if program.is_loop_kernel}:
        many = [
            name for name, n in loops.items() if not 0 < n.placed <= LOOP_KERNEL_TESTS * n.per_site
        ]
        text = f"the loop kernels run at most {LOOP_KERNEL_TESTS:.0%} of one guard per site's tests"
        yield holds_unless(many, text)
    if real := [n for program, n in counts.items() if program.group == Group.REAL and n.per_site]:
        placed, per_site = sum(n.placed for n in real), sum(n.per_site for n in real)
        text = (
            f"the real programs together run {placed / per_site:.0%} of one guard per site's tests"
        )
        yield Finding(placed < per_site, text)


def memory(large: Specialization) -> Finding:
    text = (
        f"specializing {large.input_bytes / 1e6:.1f} MB took {large.cost.peak_bytes / 2**20:.0f}"
        f" MiB and {large.cost.seconds:.0f} s (limit: {MEMORY_LIMIT / 2**20:.0f} MiB)"
    )
    return Finding(large.cost.peak_bytes < MEMORY_LIMIT, text)


def beside_soot(programs: Sequence[ProgramResult]) -> Iterator[Finding]:
    for result in programs:
        if (ours := result.specialization) and (theirs := result.soot_seconds):
            text = (
                f"specializing {result.program.name} took {ours.cost.seconds:.0f} s and"
                f" {ours.cost.peak_bytes / 2**20:.0f} MiB, and Soot's call graph {theirs:.0f} s"
            )
            yield Finding(
                ours.cost.seconds <= theirs and ours.cost.peak_bytes <= MEMORY_LIMIT, text
            )


def kernels(jdk: str, series: Series) -> Iterator[Finding]:
    mean = speedup(series.values()).mean
    if _is_whole(Group.KERNELS, series):
        text = f"{jdk}: the kernels' mean is {mean:.2f}× (target: {KERNEL_MEAN}×)"
        yield Finding(mean >= KERNEL_MEAN, text)
    slow = [name for name, rounds in series.items() if speedup([rounds]).mean < KERNEL_FLOOR]
    yield holds_unless(slow, f"{jdk}: each kernel reaches {KERNEL_FLOOR}×")
    if SOURCE in sides_of(series.values()):
        share = mean / speedup(series.values(), SOURCE).mean
        text = f"the kernels reach {share:.0%} of {SOURCE} (target: {SHARE_OF_SOURCE:.0%})"
        yield Finding(share >= SHARE_OF_SOURCE, f"{jdk}: {text}")


def real(jdk: str, series: Series, is_c1_only: bool) -> Iterator[Finding]:
    mean = speedup(series.values()).mean
    if _is_whole(Group.REAL, series):
        target = REAL_MEAN_WITH_C1 if is_c1_only else REAL_MEAN
        text = f"{jdk}: the real programs' mean is {mean:.2f}× (target: {target}×)"
        yield Finding(mean >= target, text)
    if _is_whole(Group.REAL, series) and not is_c1_only:
        best = sum(speedup([rounds]).mean >= REAL_BEST_TWO for rounds in series.values())
        yield Finding(best >= 2, f"{jdk}: {best} real programs reach {REAL_BEST_TWO}× (target: 2)")
    slow = [name for name, rounds in series.items() if speedup([rounds]).high < REAL_FLOOR]
    yield holds_unless(slow, f"{jdk}: each real program keeps {REAL_FLOOR}×")
    for name in filter(sides_of(series.values()).__contains__, (LIMITS, PROGUARD)):
        rival = speedup(series.values(), name).mean
        text = f"{jdk}: the real programs gain {mean:.2f}×, and with {name} {rival:.2f}×"
        yield Finding(mean > rival, text)


def no_slower(jdk: str, group: Group, series: Series) -> Iterator[Finding]:
    together = speedup(series.values())
    text = f"{jdk}: the {group} together are no slower, at {together.mean:.2f}×"
    yield Finding(together.high >= 1, text)
    slow = [name for name, rounds in series.items() if speedup([rounds]).high < 1]
    yield holds_unless(slow, f"{jdk}: each {group.removesuffix('s')} is no slower")


def short_runs(jdk: str, series: Series) -> Finding:
    times = {name: ratio([rounds], SPECIALIZED, ORIGINAL) for name, rounds in series.items()}
    slow = [name for name, time in times.items() if time.low > SHORT_RUN_TIME]
    return holds_unless(slow, f"{jdk}: each short run takes at most {SHORT_RUN_TIME}× as long")


def _is_whole(group: Group, series: Series) -> bool:
    return len(series) == sum(program.group is group for program in PROGRAMS.values())
