"""The tables and targets of the speed experiment. A series holds the programs of one group."""

from collections.abc import Iterator, Mapping
from dataclasses import astuple

from benchmarks.harness.jvms import Jvm
from benchmarks.harness.processes import Cost
from benchmarks.harness.programs import PROGRAMS, Group, Program
from benchmarks.harness.results import Finding, Results, holds_unless
from benchmarks.harness.turns import Series, ratio, sides_of, timing_tables
from benchmarks.harness.workspace import Specialization
from benchmarks.speed.checks import Check
from benchmarks.speed.rivals import BESIDE_SOOT, LIMITS, PROGUARD, SOURCE
from benchmarks.speed.rounds import ORIGINAL, SPECIALIZED, speedup

KERNEL_MEAN = 4.0
KERNEL_FLOOR = 1.3
SHARE_OF_SOURCE = 0.9
REAL_MEAN = 1.06
REAL_MEAN_WITH_C1 = 1.12
REAL_BEST_TWO = 1.15
REAL_FLOOR = 0.98
SHORT_RUN_TIME = 1.02
LOOP_KERNEL_TESTS = 0.5
MEMORY_LIMIT = 2 * 2**30


def rewrites(results: Results, specialized: Mapping[Program, Specialization]) -> None:
    header = ["Program", "Jars, MB", "Hot megamorphic sites", "Rewrites", "Fast paths", "Loads"]
    rows = results.add_table("Rewrites", header)
    for program, done in specialized.items():
        counts = (done.hot_megamorphic_sites, done.rewrites, done.fast_paths, done.loads)
        rows.append([program.name, f"{done.input_bytes / 1e6:.2f}", *counts])


def checks(
    results: Results,
    jvm: Jvm,
    passed: Mapping[Program, Check],
    specialized: Mapping[Program, Specialization],
) -> None:
    header = ["Program", "Guards taken", "Tests executed", "With one guard per site"]
    guards = results.add_table(f"Class tests on {jvm}", header)
    header = ["Program", "Events compared", "On other threads", "Specialized classes loaded"]
    traces = results.add_table(f"Same trace and any mix on {jvm}", header)
    for program, check in passed.items():
        use = check.guards
        guards.append([program.name, f"{use.taken} of {use.listed}", use.tests, use.per_site])
        if check.drop_in:
            traces.append([program.name, *astuple(check.drop_in)])
    failed = (program for program in specialized if program not in passed)
    with_hot_sites = (program for program in passed if specialized[program].hot_megamorphic_sites)
    idle = (program for program in with_hot_sites if not passed[program].guards.taken)
    results.findings += [
        holds_unless(failed, f"{jvm}: each program verifies and behaves the same"),
        holds_unless(idle, f"{jvm}: those with hot megamorphic sites execute rewritten ones"),
    ]


def class_tests(jvm: Jvm, passed: Mapping[Program, Check]) -> Iterator[Finding]:
    uses = {program: check.guards for program, check in passed.items()}
    if loops := {program: n for program, n in uses.items() if program.is_loop_kernel}:
        many = (p for p, n in loops.items() if not 0 < n.tests <= LOOP_KERNEL_TESTS * n.per_site)
        text = f"the loop kernels run at most {LOOP_KERNEL_TESTS:.0%} of one guard per site's tests"
        yield holds_unless(many, f"{jvm}: {text}")
    if real := [n for program, n in uses.items() if program.group is Group.REAL and n.per_site]:
        share = sum(n.tests for n in real) / sum(n.per_site for n in real)
        text = f"the real programs together run {share:.0%} of one guard per site's tests"
        yield Finding(share < 1, f"{jvm}: {text}")


def memory(large: Specialization) -> Finding:
    text = (
        f"specializing {large.input_bytes / 1e6:.1f} MB as one class path took"
        f" {large.cost.peak_bytes / 2**20:.0f} MiB (limit: {MEMORY_LIMIT / 2**20:.0f} MiB)"
    )
    return Finding(large.cost.peak_bytes < MEMORY_LIMIT, text)


def beside_soot(ours: Cost, soot: Cost) -> Finding:
    text = (
        f"specializing {BESIDE_SOOT.name} took {ours.seconds:.0f} s and"
        f" {ours.peak_bytes / 2**20:.0f} MiB, and Soot's call graph {soot.seconds:.0f} s"
    )
    return Finding(ours.seconds <= soot.seconds and ours.peak_bytes <= MEMORY_LIMIT, text)


def steady_state(results: Results, jvm: Jvm, series: Series, *, only_loads: bool) -> None:
    """With `only_loads`, no call was rewritten."""
    group = _group_of(series)
    pairs = [(ORIGINAL, side) for side in sides_of(series) if side != ORIGINAL]
    results.tables += timing_tables(f"Speedups of the {group} on {jvm}", series, pairs)
    if only_loads or (group is Group.KERNELS and jvm.is_c1_only):
        results.findings += _no_slower(jvm, series)
    elif group is Group.KERNELS:
        results.findings += _kernels(jvm, series)
    else:
        results.findings += _real(jvm, series)


def short_runs(results: Results, jvm: Jvm, series: Series) -> None:
    title = f"Short runs of the {_group_of(series)} on {jvm}"
    results.tables += timing_tables(title, series, [(SPECIALIZED, ORIGINAL)])
    times = {program: ratio([rounds], SPECIALIZED, ORIGINAL) for program, rounds in series.items()}
    slow = (program for program, time in times.items() if time.low > SHORT_RUN_TIME)
    text = f"short runs of the {_group_of(series)} take at most {SHORT_RUN_TIME}× as long"
    results.findings.append(holds_unless(slow, f"{jvm}: {text}"))


def _kernels(jvm: Jvm, series: Series) -> Iterator[Finding]:
    mean = speedup(series.values()).mean
    if _is_whole(series):
        text = f"{jvm}: the kernels' mean is {mean:.2f}× (target: {KERNEL_MEAN}×)"
        yield Finding(mean >= KERNEL_MEAN, text)
    slow = (program for program, rounds in series.items() if speedup([rounds]).mean < KERNEL_FLOOR)
    yield holds_unless(slow, f"{jvm}: each kernel reaches {KERNEL_FLOOR}×")
    if SOURCE in sides_of(series):
        share = mean / speedup(series.values(), SOURCE).mean
        text = f"the kernels reach {share:.0%} of {SOURCE} (target: {SHARE_OF_SOURCE:.0%})"
        yield Finding(share >= SHARE_OF_SOURCE, f"{jvm}: {text}")


def _real(jvm: Jvm, series: Series) -> Iterator[Finding]:
    mean = speedup(series.values()).mean
    if _is_whole(series):
        target = REAL_MEAN_WITH_C1 if jvm.is_c1_only else REAL_MEAN
        text = f"{jvm}: the real programs' mean is {mean:.2f}× (target: {target}×)"
        yield Finding(mean >= target, text)
    if _is_whole(series) and not jvm.is_c1_only:
        best = sum(speedup([rounds]).mean >= REAL_BEST_TWO for rounds in series.values())
        yield Finding(best >= 2, f"{jvm}: {best} real programs reach {REAL_BEST_TWO}× (target: 2)")
    slow = (program for program, rounds in series.items() if speedup([rounds]).high < REAL_FLOOR)
    yield holds_unless(slow, f"{jvm}: each real program keeps {REAL_FLOOR}×")
    for name in (side for side in sides_of(series) if side in (LIMITS, PROGUARD)):
        rival = speedup(series.values(), name).mean
        text = f"{jvm}: the real programs gain {mean:.2f}×, and with {name} {rival:.2f}×"
        yield Finding(mean > rival, text)


def _no_slower(jvm: Jvm, series: Series) -> Iterator[Finding]:
    group, together = _group_of(series), speedup(series.values())
    text = f"{jvm}: the {group} together are no slower, at {together.mean:.2f}×"
    yield Finding(together.high >= 1, text)
    slow = (program for program, rounds in series.items() if speedup([rounds]).high < 1)
    yield holds_unless(slow, f"{jvm}: each {group.removesuffix('s')} is no slower")


def _group_of(series: Series) -> Group:
    return next(iter(series)).group


def _is_whole(series: Series) -> bool:
    return len(series) == sum(program.group is _group_of(series) for program in PROGRAMS.values())
