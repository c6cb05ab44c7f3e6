"""The targets of the speed experiment."""

from dataclasses import replace
from pathlib import Path

import pytest

from benchmarks.harness.jvms import Jvm
from benchmarks.harness.processes import Cost
from benchmarks.harness.programs import PROGRAMS, REAL_PROGRAMS
from benchmarks.harness.results import Results
from benchmarks.harness.turns import Round
from benchmarks.harness.workspace import Specialization
from benchmarks.speed import report
from benchmarks.speed.checks import Check, GuardUse
from benchmarks.speed.rivals import LIMITS, PROGUARD, SOURCE
from benchmarks.speed.rounds import CONTROL, ORIGINAL, SPECIALIZED

JVM = Jvm(Path(), 17, "17.0.15")
KERNELS = dict.fromkeys(["strategies", "interpreter", "template"], (5.0,) * 5)
REAL = dict.fromkeys(REAL_PROGRAMS, (1.2,) * 5)


def specialization(hot_sites=2, peak_bytes=2**29):
    return Specialization(12_000_000, hot_sites, hot_sites, 0, 0, Cost(20, peak_bytes, 20))


def series(speedups, rivals=()):
    """`speedups` has those of each program's rounds, by its name."""

    def one(speedup):
        sides = {ORIGINAL: 1, SPECIALIZED: speedup, CONTROL: 1, **dict(rivals)}
        return Round({side: 8 / each for side, each in sides.items()})

    return {PROGRAMS[name]: list(map(one, own)) for name, own in speedups.items()}


def timed(speedups, rivals=(), jvm=JVM, only_loads=False):
    results = Results(Path())
    report.steady_state(results, jvm, series(speedups, rivals), only_loads=only_loads)
    return results


def failures(results):
    return [finding.text for finding in results.findings if not finding.met]


@pytest.mark.parametrize("speedups", [KERNELS, REAL])
def test_a_whole_group_on_target_passes(speedups):
    assert {finding.met for finding in timed(speedups).findings} == {True}


@pytest.mark.parametrize(
    ("name", "tests", "met"),
    [
        ("template", 5, [True]),
        ("template", 6, [False]),
        ("interpreter", 10, []),
        ("h2", 9, [True]),
        ("h2", 10, [False]),
    ],
)
def test_placement_must_save_tests_in_loops_and_in_the_real_programs(name, tests, met):
    findings = report.class_tests(JVM, {PROGRAMS[name]: Check(GuardUse(2, 2, tests, 10), None)})
    assert [finding.met for finding in findings] == met


@pytest.mark.parametrize(
    ("soot_seconds", "peak_bytes", "met"),
    [(21.0, 2**29, True), (19.0, 2**29, False), (21.0, 2**32, False)],
)
def test_specializing_must_cost_less_than_soot(soot_seconds, peak_bytes, met):
    assert report.beside_soot(Cost(20, peak_bytes, 0), Cost(soot_seconds, 0, 0)).met == met


def test_the_kernels_are_judged_by_their_geometric_mean():
    results = timed({"strategies": [6.0] * 5, "interpreter": [1.5] * 5, "template": [1.5] * 5})
    assert failures(results) == ["JDK 17: the kernels' mean is 2.38× (target: 4.0×)"]


def test_the_mean_of_a_part_of_a_group_is_shown_but_not_judged():
    results = timed({"template": [1.5]})
    assert failures(results) == []
    assert "| template | 8.0 | 1.50× | 1.00× |\n| **Geometric mean** |" in str(results.tables[0])


def test_a_fast_kernel_does_not_excuse_a_slow_one():
    results = timed(KERNELS | {"strategies": [20.0] * 5, "template": [1.2] * 5})
    assert failures(results) == ["JDK 17: each kernel reaches 1.3×, except template"]


def test_a_real_program_fails_only_if_its_whole_interval_is_below_the_floor():
    slow = {"h2": [0.9, 1.05, 0.95, 1.02, 0.97], "ecj": [0.96, 0.97, 0.96, 0.95, 0.97]}
    assert failures(timed(REAL | slow)) == ["JDK 17: each real program keeps 0.98×, except ecj"]


@pytest.mark.parametrize(
    ("is_c1_only", "expected"),
    [(False, "1 real programs reach 1.15× (target: 2)"), (True, "mean is 1.09× (target: 1.12×)")],
)
def test_each_jit_has_its_own_targets(is_c1_only, expected):
    speedups = dict.fromkeys(REAL, (1.08,) * 5) | {"h2": [1.2] * 5}
    (failure,) = failures(timed(speedups, jvm=replace(JVM, is_c1_only=is_c1_only)))
    assert failure.endswith(expected)


def test_small_losses_of_removing_loads_fail_together():
    gains = [0.9, 1.05, 0.95, 1.02, 0.97] * 3
    speedups = {name: gains[start : start + 5] for start, name in enumerate(REAL)}
    results = timed(speedups, only_loads=True)
    assert failures(results) == ["JDK 17: the real programs together are no slower, at 0.98×"]


def test_the_rivals_must_not_be_better():
    assert failures(timed({"template": [3.0] * 5}, {SOURCE: 4.0})) == [
        "JDK 17: the kernels reach 75% of specialized source (target: 90%)"
    ]
    assert failures(timed({"h2": [1.1] * 5}, {LIMITS: 1.2, PROGUARD: 1.08})) == [
        "JDK 17: the real programs gain 1.10×, and with raised limits 1.20×"
    ]


def test_a_short_run_fails_only_if_its_whole_interval_is_too_slow():
    results = Results(Path())
    speedups = {"strategies": [1 / 1.0, 1 / 1.05, 1 / 1.1], "interpreter": [1 / 1.04] * 3}
    report.short_runs(results, JVM, series(speedups))
    (failure,) = failures(results)
    assert failure.endswith("take at most 1.02× as long, except interpreter")
    assert "| **Geometric mean** |  | 1.04× (" in str(results.tables[0])


@pytest.mark.parametrize(("hot_sites", "missed"), [(0, 0), (3, 1)])
def test_hot_megamorphic_sites_need_a_guard_that_is_taken(hot_sites, missed):
    results, h2 = Results(Path()), PROGRAMS["h2"]
    idle = Check(GuardUse(hot_sites, 0, 0, 0), None)
    report.checks(results, JVM, {h2: idle}, {h2: specialization(hot_sites)})
    assert len(failures(results)) == missed


def test_too_much_memory_fails():
    assert report.memory(specialization()).met
    assert not report.memory(specialization(peak_bytes=2**31)).met
