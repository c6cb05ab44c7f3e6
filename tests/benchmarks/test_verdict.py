import json

import pytest

from benchmarks.catalogue import PROGRAMS, Group
from benchmarks.checking import Check
from benchmarks.guards import GuardUse, Placement
from benchmarks.optimizer import Specialization
from benchmarks.reporting import save
from benchmarks.results import ProgramResult, Results
from benchmarks.timing import Round, Timing
from benchmarks.verdict import conclusion, judge, omissions


def specialization(hot_sites=2, peak_bytes=2**29):
    return Specialization(12_000_000, hot_sites, hot_sites, 1.0, 20.0, peak_bytes)


def measured(program, speedups):
    timing = Timing.of(17, [Round(speedup, 1.0, 8.0, 5.0, 0.0) for speedup in speedups])
    return ProgramResult(
        program, specialization(), [Check(17, "x", GuardUse(2, 2, 9), Placement(4, 9))], [timing]
    )


def whole_run(**speedups):
    """A run that meets every target, but for the rounds given by program."""
    usual = {Group.KERNELS: [3.0] * 5, Group.REAL: [1.0] * 5}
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


def test_the_kernels_are_judged_by_their_geometric_mean():
    results = whole_run(strategies=[6.0] * 5, interpreter=[1.5] * 5, template=[1.5] * 5)
    assert failures(results) == ["JDK 17: the kernels' mean is 2.38× (target: 2.5×)"]
    assert conclusion(results) == "FAILED"


def test_a_fast_kernel_does_not_excuse_a_slow_one():
    results = whole_run(strategies=[20.0] * 5, template=[1.2] * 5)
    assert failures(results) == ["JDK 17: each kernel reaches 1.3×, except template"]


def test_a_real_program_fails_only_if_its_whole_interval_is_below_one():
    results = whole_run(h2=[0.9, 1.05, 0.95, 1.02, 0.97], ecj=[0.97, 0.98, 0.97, 0.96, 0.98])
    assert failures(results) == ["JDK 17: each real program is no slower, except ecj"]


def test_small_losses_that_add_up_fail_together():
    real = [name for name, program in PROGRAMS.items() if program.group == Group.REAL]
    rounds = [0.9, 1.05, 0.95, 1.02, 0.97] * 3
    results = whole_run(**{name: rounds[start : start + 5] for start, name in enumerate(real)})
    assert failures(results) == ["JDK 17: the real programs together are no slower, at 0.98×"]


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
