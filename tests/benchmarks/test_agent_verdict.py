"""The targets of the agent's benchmark, its options, and a whole short run."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from benchmarks.agent import Part, report
from benchmarks.agent.accuracy import Accuracy
from benchmarks.agent.report import SameSpeed
from benchmarks.agent.sides import Side
from benchmarks.harness.cli import main, parse_options
from benchmarks.harness.programs import PROGRAMS
from benchmarks.harness.results import Results
from benchmarks.harness.turns import Round

ACCURATE = Accuracy(20, "site", 3, 1, 0)


def rounds(noise=(0.99, 1, 1.01), **costs):
    costs = dict.fromkeys(Side, 1) | {"exact": 2, "JaCoCo": 1.2} | costs
    return [
        Round(
            {side: 100 * costs[side] * (by if side is Side.SAMPLED else 1) for side in Side},
            dict.fromkeys(Side, 0.0),
        )
        for by in noise
    ]


def reported(part, **programs):
    results = Results(Path())
    part(results, {PROGRAMS[name]: each for name, each in programs.items()})
    return results


def failures(part, **programs):
    return [finding.text for finding in reported(part, **programs).findings if not finding.met]


@pytest.mark.parametrize(
    ("part", "measured"),
    [
        (report.accuracy, ACCURATE),
        (report.start_up, rounds(sampled=1.2)),
        (report.steady_state, rounds()),
        (report.same_speed, SameSpeed(3, 4, rounds(exact=1))),
        (report.guards, rounds(guards=1.02)),
    ],
)
def test_results_within_the_targets_pass(part, measured):
    assert {finding.met for finding in reported(part, h2=measured).findings} == {True}


def test_identical_jars_are_listed_without_times():
    (table,) = reported(report.same_speed, antlr=SameSpeed(3, 3, [])).tables
    assert table.rows == [["antlr", 3, 3, "identical, not timed"]]


@pytest.mark.parametrize(
    ("part", "programs", "text"),
    [
        (report.guards, {"h2": rounds(guards=1.04)}, "guards mode costs 1.04"),
        (report.steady_state, {"h2": rounds(sampled=1.15)}, "sampled costs 1.15×"),
        (report.steady_state, {"h2": rounds([1], sampled=1.15)}, "sampled costs 1.15×"),
        (report.steady_state, {"h2": rounds(sampled=1.3), "ecj": rounds(sampled=0.9)}, "on h2"),
        (report.steady_state, {"h2": rounds(JaCoCo=0.98)}, "JaCoCo's time"),
        (report.steady_state, {"h2": rounds(exact=2.6)}, "exact costs 2.60×"),
        (report.start_up, {"h2": rounds(sampled=1.4)}, "added times: 2.00×"),
        (report.start_up, {"h2": rounds(JaCoCo=0.9)}, "JaCoCo added none"),
        (report.accuracy, {"h2": replace(ACCURATE, worst_points=5.1)}, "except h2"),
        (report.same_speed, {"h2": SameSpeed(3, 4, rounds(exact=1.2))}, "except h2"),
        (report.same_speed, {"h2": SameSpeed(3, 4, rounds(exact=0.96))}, "one's is 1.04×"),
    ],
)
def test_each_target_can_be_missed(part, programs, text):
    (failure,) = failures(part, **programs)
    assert text in failure


def test_a_slow_start_misses_both_its_targets():
    whole, added = failures(report.start_up, h2=rounds(sampled=2))
    assert "whole times: 1.67×" in whole
    assert "added times: 5.00×" in added


def test_a_mean_past_its_bound_is_pointed_out_even_if_the_interval_is_not():
    finding = reported(report.steady_state, h2=rounds([0.9, 1, 1.1], sampled=1.15)).findings[0]
    assert finding.met
    assert "the mean is above it" in finding.text


def test_kernels_take_part_in_one_comparison_unless_named():
    sizes = {part: len(parse_options(["agent"]).programs_of(part)) for part in Part}
    assert sizes == dict.fromkeys(Part, 8) | {Part.SAME_SPEED: 11}
    options = parse_options(["agent", "template", "--only", "start-up"])
    chosen = {part: programs for part in Part if (programs := options.programs_of(part))}
    assert chosen == {Part.START_UP: [PROGRAMS["template"]]}


@pytest.mark.parametrize("arguments", [["--only", "all"], ["--warm-up", "0"], ["--warm-up", "x"]])
def test_bad_usage_is_refused(arguments):
    with pytest.raises(SystemExit) as refusal:
        main(["agent", *arguments])
    assert refusal.value.code == 2


@pytest.mark.slow
def test_a_short_run_measures_every_part(tmp_path):
    code = main(["agent", "antlr", "--jvms", "1", "--warm-up", "0.1", "--output", str(tmp_path)])

    document = json.loads((tmp_path / "results.json").read_text())
    tables = {table["title"]: table["rows"] for table in document["tables"]}
    assert code == (not document["passed"])
    assert {"Start-up", "Steady state", "Guards mode"} <= tables.keys()
    assert tables["Accuracy of sampling"][0][1] > 10
    ((*_, jars),) = tables["Jars specialized from each profile"]
    assert (jars == "differ") == ("Speed of those jars" in tables)
