import math
from contextlib import ExitStack
from itertools import islice

import pytest

from benchmarks.harness.jvms import choose_jvms
from benchmarks.harness.processes import BenchmarkError, Process, run
from benchmarks.harness.programs import MEASURING_SEED, PROGRAMS, TRAINING_SEED
from benchmarks.harness.turns import (
    QUIET_CYCLES,
    Round,
    Turn,
    compiling_share,
    cycles,
    time_whole_runs,
    timing_tables,
)
from benchmarks.speed.rounds import paired_paces, warm_up
from tests.support.jvm import javac

KERNEL = PROGRAMS["strategies"]


def turn(iterations=1, compiled=0):
    return Turn(iterations, 50_000_000, compiled, "same")


@pytest.fixture(scope="module")
def kernel_command(tmp_path_factory, pytestconfig):
    programs = pytestconfig.rootpath / "benchmarks" / "programs"
    sources = [
        file for name in ("runner", KERNEL.name) for file in programs.glob(f"{name}/src/**/*.java")
    ]
    classes = javac(sources, tmp_path_factory.mktemp("kernel"))
    jvm = choose_jvms([])[0]
    return lambda seed, iterations: jvm.command(KERNEL, [classes], seed, iterations)


def test_a_round_takes_the_median_of_the_paired_ratios():
    iterations = [(10, 30, 10), (5, 15, 4), (10, 1, 12)]
    original, specialized, control = paired_paces([tuple(map(turn, each)) for each in iterations])
    assert (original, original / specialized, original / control) == pytest.approx((5, 3, 1))


def test_each_rival_is_paired_with_the_original():
    paces = paired_paces([tuple(map(turn, (10, 30, 10, 20, 5)))] * 2)
    assert paces[3:] == pytest.approx([paces[0] / 2, paces[0] * 2])


def test_whole_runs_must_print_the_same(kernel_command):
    one, other = (kernel_command(seed, 1) for seed in (TRAINING_SEED, MEASURING_SEED))
    with pytest.raises(BenchmarkError, match="outputs differ"):
        time_whole_runs({"one": one, "other": other}, 0)


def test_the_sides_whose_jit_still_works_are_named():
    busy = compiling_share([turn(compiled=25 * cycle) for cycle in range(5)])
    one = Round({"busy": 1, "idle": 1}, {"busy": busy, "idle": compiling_share([turn()] * 5)})
    _, compiling = timing_tables("Times", {KERNEL: [one]}, [])
    assert compiling.rows == [["strategies", "busy", "1 of 1", "50%"]]


def test_warm_up_waits_for_the_last_jit():
    busy = 100
    turns = iter([(turn(), turn(compiled=1000 * min(n, busy))) for n in range(200)])
    warm_up(turns, deadline=math.inf)
    assert 200 - len(list(turns)) == busy + QUIET_CYCLES


def test_warm_up_gives_up_at_its_deadline():
    turns = iter([(turn(compiled=1000 * n),) for n in range(200)])
    warm_up(turns, deadline=-math.inf)
    assert len(list(turns)) == 199


def test_turns_give_the_checksum_of_a_plain_run(kernel_command):
    checksum = run(kernel_command(MEASURING_SEED, 1)).output.split()[-1]
    with Process(kernel_command(MEASURING_SEED, "turns")) as jvm:
        turns = [one for (one,) in islice(cycles([jvm]), 2)]
    assert [one.checksum for one in turns] == [checksum, checksum]


def test_sides_with_different_outputs_are_not_timed(kernel_command):
    with ExitStack() as stack:
        commands = [kernel_command(seed, "turns") for seed in (TRAINING_SEED, MEASURING_SEED)]
        jvms = [stack.enter_context(Process(command)) for command in commands]
        with pytest.raises(BenchmarkError, match="outputs differ"):
            next(cycles(jvms))


def test_a_side_that_dies_is_reported_with_its_complaint(kernel_command):
    with (
        Process(kernel_command(-1, "turns")) as jvm,
        pytest.raises(BenchmarkError, match=r"(?s)exited with 2.*usage: Main"),
    ):
        next(cycles([jvm]))
