"""Holds the results against the targets."""

from collections.abc import Iterator
from dataclasses import dataclass

from benchmarks.catalogue import PROGRAMS, Group
from benchmarks.results import GroupTiming, Results
from benchmarks.rivals import LIMITS, PROGUARD, SOURCE
from benchmarks.timing import ROUNDS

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


@dataclass(frozen=True)
class Finding:
    met: bool
    text: str

    def __str__(self) -> str:
        return f"{'ok' if self.met else 'FAILED'}: {self.text}"


def judge(results: Results) -> list[Finding]:
    """Only what was measured is judged. `omissions` names the rest."""
    findings = [Finding(False, error) for error in results.errors]
    findings += _behaviour(results)
    findings += () if results.only_loads else _placement(results)
    if large := results.together:
        text = (
            f"specializing {large.input_bytes / 1e6:.1f} MB took {large.peak_bytes / 2**20:.0f} MiB"
            f" of memory and {large.seconds:.0f} s (limit: {MEMORY_LIMIT / 2**20:.0f} MiB)"
        )
        findings.append(Finding(large.peak_bytes < MEMORY_LIMIT, text))
    findings += _beside_soot(results)
    for group in results.groups():
        if results.only_loads or (group.group == Group.KERNELS and results.is_c1_only):
            findings += _no_slower(results, group)
        else:
            findings += (_kernels if group.group == Group.KERNELS else _real)(results, group)
    return findings + list(_short_runs(results))


def omissions(results: Results) -> list[str]:
    """How the run falls short of the whole method."""
    checked = {result.program.name for result in results.programs if result.checks}
    timings = [(r.program.name, timing) for r in results.programs for timing in r.timings]
    lists = {
        "not checked": PROGRAMS.keys() - checked,
        "not timed": PROGRAMS.keys() - {name for name, _ in timings},
        f"fewer than {ROUNDS} JVMs a side": {n for n, t in timings if len(t.rounds) < ROUNDS},
        "still compiling when timed": {n for n, t in timings if t.unsettled_rounds},
    }
    notes = [f"{what}: {', '.join(sorted(names))}" for what, names in lists.items() if names]
    return notes if results.together else [*notes, "memory on a large class path not measured"]


def conclusion(results: Results) -> str:
    return conclude(judge(results), omissions(results))


def conclude(findings: list[Finding], notes: list[str]) -> str:
    if not all(finding.met for finding in findings):
        return "FAILED"
    return "passed, as far as measured" if notes else "passed"


def _behaviour(results: Results) -> Iterator[Finding]:
    for release in sorted({check.release for r in results.programs for check in r.checks}):
        checks = [(r, c) for r in results.programs for c in r.checks if c.release == release]
        count = f"{len(checks)} of {len(results.programs)} programs"
        text = f"JDK {release}: {count} verify and print the same"
        yield Finding(len(checks) == len(results.programs), text)
        if traced := sum(check.drop_in is not None for _, check in checks):
            text = f"JDK {release}: {traced} have the original's trace, and print the same if mixed"
            yield Finding(traced == len(results.programs), text)
        idle = [
            result.program.name
            for result, check in checks
            if result.specialization
            and result.specialization.hot_megamorphic_sites
            and not check.guards.taken
        ]
        text = f"JDK {release}: those with hot megamorphic sites execute rewritten ones"
        yield Finding(not idle, text + exceptions(idle))


def _placement(results: Results) -> Iterator[Finding]:
    counts = {r.program: r.checks[0].tests for r in results.programs if r.checks}
    if loops := {program.name: n for program, n in counts.items() if program.is_loop_kernel}:
        many = [
            name for name, n in loops.items() if not 0 < n.placed <= LOOP_KERNEL_TESTS * n.per_site
        ]
        text = f"the loop kernels run at most {LOOP_KERNEL_TESTS:.0%} of one guard per site's tests"
        yield Finding(not many, text + exceptions(many))
    if real := [n for program, n in counts.items() if program.group == Group.REAL and n.per_site]:
        placed, per_site = sum(n.placed for n in real), sum(n.per_site for n in real)
        text = (
            f"the real programs together run {placed / per_site:.0%} of one guard per site's tests"
        )
        yield Finding(placed < per_site, text)


def _beside_soot(results: Results) -> Iterator[Finding]:
    for result in results.programs:
        if (ours := result.specialization) and (theirs := result.soot_seconds):
            text = (
                f"specializing {result.program.name} took {ours.seconds:.0f} s and"
                f" {ours.peak_bytes / 2**20:.0f} MiB, and Soot's call graph {theirs:.0f} s"
            )
            yield Finding(ours.seconds <= theirs and ours.peak_bytes <= MEMORY_LIMIT, text)


def _kernels(results: Results, group: GroupTiming) -> Iterator[Finding]:
    jdk = f"JDK {group.release}"
    if _is_whole(group):
        text = f"{jdk}: the kernels' mean is {group.speedup.mean:.2f}× (target: {KERNEL_MEAN}×)"
        yield Finding(group.speedup.mean >= KERNEL_MEAN, text)
    timings = results.timings(group.group, group.release)
    slow = [name for name, timing in timings.items() if timing.speedup.mean < KERNEL_FLOOR]
    yield Finding(not slow, f"{jdk}: each kernel reaches {KERNEL_FLOOR}×{exceptions(slow)}")
    if source := group.rivals.get(SOURCE):
        share = group.speedup.mean / source.mean
        text = (
            f"the kernels reach {share:.0%} of specialized source (target: {SHARE_OF_SOURCE:.0%})"
        )
        yield Finding(share >= SHARE_OF_SOURCE, f"{jdk}: {text}")


def _real(results: Results, group: GroupTiming) -> Iterator[Finding]:
    jdk, mean = f"JDK {group.release}", group.speedup.mean
    timings = results.timings(group.group, group.release)
    if _is_whole(group):
        target = REAL_MEAN_WITH_C1 if results.is_c1_only else REAL_MEAN
        text = f"{jdk}: the real programs' mean is {mean:.2f}× (target: {target}×)"
        yield Finding(mean >= target, text)
    if _is_whole(group) and not results.is_c1_only:
        best = sum(timing.speedup.mean >= REAL_BEST_TWO for timing in timings.values())
        yield Finding(best >= 2, f"{jdk}: {best} real programs reach {REAL_BEST_TWO}× (target: 2)")
    slow = [name for name, timing in timings.items() if timing.speedup.high < REAL_FLOOR]
    yield Finding(not slow, f"{jdk}: each real program keeps {REAL_FLOOR}×{exceptions(slow)}")
    for name in filter(group.rivals.__contains__, (LIMITS, PROGUARD)):
        rival = group.rivals[name]
        text = f"{jdk}: the real programs gain {mean:.2f}×, and with {name} {rival.mean:.2f}×"
        yield Finding(mean > rival.mean, text)


def _short_runs(results: Results) -> Iterator[Finding]:
    for release, times in results.short_runs().items():
        slow = [program.name for program, time in times.items() if time.low > SHORT_RUN_TIME]
        text = f"JDK {release}: each short run takes at most {SHORT_RUN_TIME}× as long"
        yield Finding(not slow, text + exceptions(slow))


def _is_whole(group: GroupTiming) -> bool:
    return len(group.programs) == sum(p.group == group.group for p in PROGRAMS.values())


def _no_slower(results: Results, group: GroupTiming) -> Iterator[Finding]:
    jdk = f"JDK {group.release}"
    text = f"{jdk}: the {group.group} together are no slower, at {group.speedup.mean:.2f}×"
    yield Finding(group.speedup.high >= 1, text)
    timings = results.timings(group.group, group.release)
    slow = [name for name, timing in timings.items() if timing.speedup.high < 1]
    yield Finding(
        not slow, f"{jdk}: each {group.group.removesuffix('s')} is no slower{exceptions(slow)}"
    )


def exceptions(names: list[str]) -> str:
    return f", except {', '.join(names)}" if names else ""
