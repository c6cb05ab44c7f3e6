import json
from dataclasses import replace

import pytest

from benchmarks.harness.processes import Cost
from benchmarks.harness.programs import PROGRAMS, Group
from benchmarks.harness.turns import Round
from benchmarks.harness.workspace import Specialization
from benchmarks.speed.checks import Check, GuardUse, Placement
from benchmarks.speed.results import SpeedResults
from benchmarks.speed.rivals import LIMITS, PROGUARD, SOURCE
from benchmarks.speed.rounds import CONTROL, ORIGINAL, SPECIALIZED
from benchmarks.speed.targets import ProgramResult

REAL = [name for name, program in PROGRAMS.items() if program.group == Group.REAL]


def specialization(hot_sites=2, peak_bytes=2**29):
    return Specialization(12_000_000, hot_sites, hot_sites, 0, 0, Cost(20, peak_bytes, 20))


def rounds(speedups, rivals=()):
    sides = ({ORIGINAL: 1, SPECIALIZED: each, CONTROL: 1, **dict(rivals)} for each in speedups)
    return [Round({side: 8 / speedup for side, speedup in each.items()}) for each in sides]


def measured(series):
    check = Check(17, "x", GuardUse(2, 2, 9), Placement(4, 9))
    programs = [ProgramResult(PROGRAMS[name], specialization(), [check]) for name in series]
    return SpeedResults(programs, steady_state={"JDK 17": series})


def whole_run(**speedups):
    """A run that meets every target, but for the rounds given by program."""
    usual = {Group.KERNELS: [5.0] * 5, Group.REAL: [1.2] * 5}
    results = measured({n: rounds(speedups.get(n, usual[p.group])) for n, p in PROGRAMS.items()})
    return replace(results, together=specialization())


def failures(results):
    return [finding.text for finding in results.findings() if not finding.met]


def test_a_whole_run_on_target_passes():
    assert whole_run().conclusion() == "passed"


@pytest.mark.parametrize(
    ("names", "placed", "expected"),
    [(["template"], 5, "except template"), (["interpreter"], 9, None), (PROGRAMS, 9, "run 100%")],
)
def test_placement_must_save_tests_in_loops_and_in_the_real_programs(names, placed, expected):
    results = whole_run()
    for result in results.programs:
        if result.program.name in names:
            result.checks = [Check(17, "x", GuardUse(2, 2, 9), Placement(placed, 9))]
    assert expected in failures(results)[-1] if expected else not failures(results)


@pytest.mark.parametrize(
    ("soot_seconds", "peak_bytes", "met"),
    [(21.0, 2**29, True), (19.0, 2**29, False), (21.0, 2**32, False)],
)
def test_specializing_must_cost_less_than_soot(soot_seconds, peak_bytes, met):
    results = whole_run()
    results.programs[3].specialization = specialization(peak_bytes=peak_bytes)
    results.programs[3].soot_seconds = soot_seconds
    assert [each.met for each in results.findings() if "Soot" in each.text] == [met]


def test_the_kernels_are_judged_by_their_geometric_mean():
    results = whole_run(strategies=[6.0] * 5, interpreter=[1.5] * 5, template=[1.5] * 5)
    assert failures(results) == ["JDK 17: the kernels' mean is 2.38× (target: 4.0×)"]
    assert results.conclusion() == "FAILED"


def test_a_fast_kernel_does_not_excuse_a_slow_one():
    results = whole_run(strategies=[20.0] * 5, template=[1.2] * 5)
    assert failures(results) == ["JDK 17: each kernel reaches 1.3×, except template"]


def test_a_real_program_fails_only_if_its_whole_interval_is_below_the_floor():
    results = whole_run(h2=[0.9, 1.05, 0.95, 1.02, 0.97], ecj=[0.96, 0.97, 0.96, 0.95, 0.97])
    assert failures(results) == ["JDK 17: each real program keeps 0.98×, except ecj"]


@pytest.mark.parametrize(
    ("is_c1_only", "expected"),
    [(False, "1 real programs reach 1.15× (target: 2)"), (True, "mean is 1.09× (target: 1.12×)")],
)
def test_each_jit_has_its_own_targets(is_c1_only, expected):
    results = whole_run(**dict.fromkeys(REAL, (1.08,) * 5) | {"h2": [1.2] * 5})
    results.is_c1_only = is_c1_only
    (failure,) = failures(results)
    assert failure.endswith(expected)


def test_small_losses_of_removing_loads_fail_together():
    gains = [0.9, 1.05, 0.95, 1.02, 0.97] * 3
    results = whole_run(**{name: gains[start : start + 5] for start, name in enumerate(REAL)})
    results.only_loads = True
    assert failures(results) == ["JDK 17: the real programs together are no slower, at 0.98×"]


def test_a_rival_that_fails_on_a_program_counts_as_the_original(tmp_path):
    series = {
        "template": rounds([3.0] * 5, {SOURCE: 4.0}),
        "h2": rounds([1.1] * 5, {LIMITS: 1.2, PROGUARD: 1.1664}),
        "ecj": rounds([1.1] * 5, {LIMITS: 1.2}),
    }
    results = measured(series)
    results.programs[-1].failed_rivals[PROGUARD] = "java exited with 1"
    assert failures(results) == [
        "JDK 17: the kernels reach 75% of specialized source (target: 90%)",
        "JDK 17: the real programs gain 1.10×, and with raised limits 1.20×",
    ]
    results.save(tmp_path, finished=True)
    table = (tmp_path / "results.md").read_text(encoding="utf-8")
    assert "| – | 1.20× (1.200–1.200) | fails |" in table and "| 1.08× (1.080–1.080) |" in table


def test_a_short_run_fails_only_if_its_whole_interval_is_too_slow(tmp_path):
    results = whole_run()
    results.short_runs["JDK 17"] = {
        "strategies": rounds([1 / 1.0, 1 / 1.05, 1 / 1.1]),
        "interpreter": rounds([1 / 1.04] * 3),
    }
    expected = "JDK 17: each short run takes at most 1.02× as long, except interpreter"
    assert failures(results) == [expected]
    results.save(tmp_path, finished=True)
    table = (tmp_path / "results.md").read_text(encoding="utf-8")
    assert "| **Kernels, geometric mean** | 1.04× (" in table


@pytest.mark.parametrize(("hot_sites", "expected"), [(0, "passed"), (3, "FAILED")])
def test_hot_megamorphic_sites_need_a_guard_that_is_taken(hot_sites, expected):
    results = whole_run()
    results.programs[-1].specialization = specialization(hot_sites)
    results.programs[-1].checks = [Check(17, "x", GuardUse(hot_sites, 0, 0), Placement(0, 0))]
    assert results.conclusion() == expected


def test_too_much_memory_and_failed_steps_fail():
    results = whole_run()
    results.together = specialization(peak_bytes=2**31)
    results.errors.append("h2: java exited with 1")
    error, memory = failures(results)
    assert error == "h2: java exited with 1"
    assert "took 2048 MiB" in memory


def test_a_partial_run_says_what_it_left_out():
    results = measured({"template": rounds([1.5, 1.6])})
    assert results.conclusion() == "passed, as far as measured"
    assert "fewer than 5 JVMs a side: template" in results.omissions()
    assert "memory on a large class path not measured" in results.omissions()


@pytest.mark.parametrize("finished", [False, True])
def test_saved_results_hold_a_verdict_only_at_the_end(tmp_path, finished):
    measured({"template": rounds([1.5])}).save(tmp_path, finished=finished)
    document = json.loads((tmp_path / "results.json").read_text())
    table = (tmp_path / "results.md").read_text(encoding="utf-8")
    assert document["tables"][-1]["rows"][0][2] == {"mean": 1.5, "low": 0, "high": None}
    assert "| template | 8.0 | 1.50× | 1.00× |" in table
    assert (document["verdict"] is not None) == ("Verdict" in table) == finished
