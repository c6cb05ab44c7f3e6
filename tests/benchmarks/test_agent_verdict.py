"""The targets of the agent's benchmark, its options, and a whole short run."""

import json
from dataclasses import replace

import pytest

from benchmarks.agent import Part
from benchmarks.agent.accuracy import Accuracy
from benchmarks.agent.results import AgentResults, Rewrites
from benchmarks.agent.sides import Side
from benchmarks.harness.cli import main, parse_options
from benchmarks.harness.programs import PROGRAMS
from benchmarks.harness.turns import Round

ACCURATE = Accuracy(20, 20, "site", 3, 1, 0.01, 100, (), ())


def rounds(noise=(0.99, 1, 1.01), **costs):
    costs = dict.fromkeys(Side, 1) | {"exact": 2, "JaCoCo": 1.2} | costs
    return [
        Round(
            {side: 100 * costs[side] * (by if side is Side.SAMPLED else 1) for side in Side},
            dict.fromkeys(Side, 0.0),
        )
        for by in noise
    ]


def results(**parts):
    good = AgentResults(
        steady_state={"h2": rounds()},
        start_up={"h2": rounds(sampled=1.2)},
        accuracy={"h2": ACCURATE},
        rewrites={"h2": Rewrites(3, 4, False), "antlr": Rewrites(3, 3, True)},
        same_speed={"h2": rounds(exact=1)},
        guards={"h2": rounds(guards=1.02)},
    )
    return replace(good, **parts)


def failures(**parts):
    return [finding.text for finding in results(**parts).findings() if not finding.met]


def test_results_within_the_targets_pass_and_name_what_they_leave_out(tmp_path):
    results().save(tmp_path, finished=True)

    document = json.loads((tmp_path / "results.json").read_text())
    assert document["verdict"]["conclusion"] == "passed, as far as measured"
    assert "fewer than 5 JVMs a side: h2" in document["verdict"]["omissions"]
    steady = document["tables"][0]
    assert steady["rows"][0][steady["header"].index("exact / plain")]["mean"] == pytest.approx(2)
    assert "| antlr | 3 | 3 | identical, not timed |" in (tmp_path / "results.md").read_text()


@pytest.mark.parametrize(
    ("parts", "text"),
    [
        ({"guards": {"h2": rounds(guards=1.04)}}, "guards mode costs 1.04"),
        ({"steady_state": {"h2": rounds(sampled=1.15)}}, "sampled costs 1.15×"),
        ({"steady_state": {"h2": rounds([1], sampled=1.15)}}, "sampled costs 1.15×"),
        ({"steady_state": {"h2": rounds(sampled=1.3), "ecj": rounds(sampled=0.9)}}, "on h2"),
        ({"steady_state": {"h2": rounds(JaCoCo=0.98)}}, "JaCoCo's time"),
        ({"steady_state": {"h2": rounds(exact=2.6)}}, "exact costs 2.60×"),
        ({"start_up": {"h2": rounds(sampled=1.4)}}, "added times: 2.00×"),
        ({"start_up": {"h2": rounds(JaCoCo=0.9)}}, "JaCoCo added none"),
        ({"accuracy": {"h2": replace(ACCURATE, close_sites=19)}}, "except h2"),
        ({"same_speed": {"h2": rounds(exact=1.2)}}, "except h2"),
        ({"same_speed": {"h2": rounds(exact=0.96)}}, "over the exact one's is 1.04×"),
        ({"errors": ["h2: accuracy: java exited with 1"]}, "exited with 1"),
    ],
)
def test_each_target_can_be_missed(parts, text):
    (failure,) = failures(**parts)
    assert text in failure


def test_a_slow_start_misses_both_its_targets():
    whole, added = failures(start_up={"h2": rounds(sampled=2)})
    assert "whole times: 1.67×" in whole
    assert "added times: 5.00×" in added


def test_a_mean_past_its_bound_is_pointed_out_even_if_the_interval_is_not():
    finding = results(steady_state={"h2": rounds([0.9, 1, 1.1], sampled=1.15)}).findings()[0]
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
    assert document["errors"] == []
    assert code == (document["verdict"]["conclusion"] == "FAILED")
    assert set(document["steady_state"]["antlr"][0]["milliseconds"]) == {*Side} - {Side.GUARDS}
    assert list(document["guards"]["antlr"][0]["milliseconds"]) == ["plain", "control", "guards"]
    assert len(document["start_up"]["antlr"][0]["milliseconds"]) == 5
    assert document["accuracy"]["antlr"]["hot_sites"] > 10
    assert document["rewrites"]["antlr"]["identical"] != ("antlr" in document["same_speed"])
