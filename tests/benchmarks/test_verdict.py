import json

import pytest

from benchmarks.catalogue import PROGRAMS, Group
from benchmarks.checking import Check
from benchmarks.guards import GuardUse, Placement
from benchmarks.optimizer import Specialization
from benchmarks.reporting import save
from benchmarks.results import ProgramResult, Results
from benchmarks.rivals import LIMITS, PROGUARD, SOURCE
from benchmarks.timing import Round, Timing
from benchmarks.verdict import conclusion, judge, omissions
from jextant_specializer.compare.statistics import Estimate

REAL = [name for name, program in PROGRAMS.items() if program.group == Group.REAL]


def specialization(hot_sites=2, peak_bytes=2**29):
    return Specialization(12_000_000, hot_sites, hot_sites, 1.0, 20.0, peak_bytes)


def measured(program, speedups, rivals=()):
    timing = Timing.of(
        17, [Round(speedup, 1.0, 8.0, 5.0, 0.0, dict(rivals)) for speedup in speedups]
    )
    return ProgramResult(
        program, specialization(), [Check(17, "x", GuardUse(2, 2, 9), Placement(4, 9))], [timing]
    )


def whole_run(**speedups):
    """A run that meets every target, but for the rounds given by program."""
    usual = {Group.KERNELS: [5.0] * 5, Group.REAL: [1.2] * 5}
    programs = [measured(p, speedups.get(name, usual[p.group])) for name, p in PROGRAMS.items()]
    return Results({"Machine": "any"}, programs, specialization())


def failures(results):
    return [finding.text for finding in judge(results) if not finding.met]


def test_a_whole_run_on_target_passes():
    assert conclusion(whole_run()) == "passed"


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
    assert [each.met for each in judge(results) if "Soot" in each.text] == [met]


def test_the_kernels_are_judged_by_their_geometric_mean():
    results = whole_run(strategies=[6.0] * 5, interpreter=[1.5] * 5, template=[1.5] * 5)
    assert failures(results) == ["JDK 17: the kernels' mean is 2.38× (target: 4.0×)"]
    assert conclusion(results) == "FAILED"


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
    rounds = [0.9, 1.05, 0.95, 1.02, 0.97] * 3
    results = whole_run(**{name: rounds[start : start + 5] for start, name in enumerate(REAL)})
    results.only_loads = True
    assert failures(results) == ["JDK 17: the real programs together are no slower, at 0.98×"]


def test_a_rival_that_fails_on_a_program_counts_as_the_original(tmp_path):
    programs = [
        measured(PROGRAMS["template"], [3.0] * 5, {SOURCE: 4.0}),
        measured(PROGRAMS["h2"], [1.1] * 5, {LIMITS: 1.2, PROGUARD: 1.1664}),
        measured(PROGRAMS["ecj"], [1.1] * 5, {LIMITS: 1.2}),
    ]
    programs[-1].failed_rivals[PROGUARD] = "java exited with 1"
    results = Results({}, programs)
    assert failures(results) == [
        "JDK 17: the kernels reach 75% of specialized source (target: 90%)",
        "JDK 17: the real programs gain 1.10×, and with raised limits 1.20×",
    ]
    save(results, tmp_path, finished=True)
    table = (tmp_path / "results.md").read_text(encoding="utf-8")
    assert "| – | 1.20× (1.200–1.200) | fails |" in table and "| 1.08× (1.080–1.080) |" in table


def test_a_short_run_fails_only_if_its_whole_interval_is_too_slow(tmp_path):
    results = whole_run()
    results.programs[0].short_runs[17] = Estimate(1.05, 1.01, 1.09)
    results.programs[1].short_runs[17] = Estimate(1.04, 1.03, 1.05)
    expected = "JDK 17: each short run takes at most 1.02× as long, except interpreter"
    assert failures(results) == [expected]
    save(results, tmp_path, finished=True)
    table = (tmp_path / "results.md").read_text(encoding="utf-8")
    assert "| **Kernels, geometric mean** | **1.04×** |\n" in table


@pytest.mark.parametrize(("hot_sites", "expected"), [(0, "passed"), (3, "FAILED")])
def test_hot_megamorphic_sites_need_a_guard_that_is_taken(hot_sites, expected):
    results = whole_run()
    results.programs[-1].specialization = specialization(hot_sites)
    results.programs[-1].checks = [Check(17, "x", GuardUse(hot_sites, 0, 0), Placement(0, 0))]
    assert conclusion(results) == expected


def test_too_much_memory_and_failed_steps_fail():
    results = whole_run()
    results.together = specialization(peak_bytes=2**31)
    results.errors.append("h2: java exited with 1")
    error, memory = failures(results)
    assert error == "h2: java exited with 1"
    assert "took 2048 MiB" in memory


def test_a_partial_run_says_what_it_left_out():
    results = Results({}, [measured(PROGRAMS["template"], [1.5, 1.6])])
    assert conclusion(results) == "passed, as far as measured"
    assert "fewer than 5 JVMs a side: template" in omissions(results)
    assert "memory on a large class path not measured" in omissions(results)


@pytest.mark.parametrize("finished", [False, True])
def test_saved_results_hold_a_verdict_only_at_the_end(tmp_path, finished):
    save(Results({}, [measured(PROGRAMS["template"], [1.5])]), tmp_path, finished=finished)
    document = json.loads((tmp_path / "results.json").read_text())
    table = (tmp_path / "results.md").read_text(encoding="utf-8")
    assert document["programs"][0]["timings"][0]["speedup"] == {"mean": 1.5, "low": 0, "high": None}
    assert "| template | 8.0 | 1.50× | 1.00× |" in table
    assert (document["verdict"] is not None) == ("Verdict" in table) == finished
