"""What is concluded from given outputs, above all when the original's own output varies."""

import hashlib
from pathlib import Path

import pytest

from jextant_specializer.compare import Outcome, Verdict
from jextant_specializer.compare.runs import Observation
from jextant_specializer.compare.verdicts import judge


@pytest.fixture
def judged(tmp_path):
    """Judges runs that are each an output, or an output and an exit code."""

    def observed(run):
        text, code = run if isinstance(run, tuple) else (run, 0)
        path = tmp_path / hashlib.sha256(text.encode()).hexdigest()
        path.write_bytes(text.encode())
        return Observation(code, 1.0, "", path, "", None)

    def judge_runs(originals, specialized):
        sides = [list(map(observed, runs)) for runs in (originals, specialized)]
        return judge(*sides, [Path("app.jar"), Path("out/app.jar")])

    return judge_runs


def each(template, values):
    return [template.format(value) for value in values]


def test_the_first_differing_line_is_shown(judged):
    judgement = judged(["a\nsum 1\nz\n"] * 3, ["a\nsum 2\nz\n"] * 3)
    assert judgement.outcome is Outcome.DIFFERENT
    assert judgement.difference == "line 2 of stdout:\n  original:    sum 1\n  specialized: sum 2"


@pytest.mark.parametrize(
    ("output", "shown"),
    [
        ("", "(no such line)"),
        ("x" * 500 + "\r\n", r"xx\r\n"),
        ("x" * 400 + "\x1b[2J" + "x" * 300, r"xx\x1b[2Jxx"),
    ],
    ids=["absent", "line break", "control character"],
)
def test_a_difference_is_made_visible_and_short(judged, output, shown):
    difference = judged(["x" * 500 + "\n"], [output]).difference
    assert shown in difference
    assert len(difference) < 350


def test_an_agreement_on_nothing_says_so(judged):
    assert "no output to compare" in judged([""], [""]).note
    assert "no output" not in judged(["a"], ["a"]).note


def test_times_that_vary_are_left_out_and_the_note_says_so(judged):
    template = "start\nsum 42 in {} ms\n"
    judgement = judged(each(template, [9, 13, 11]), each(template, [5, 4, 104]))
    assert judgement.outcome is Outcome.SAME_WHERE_STABLE
    assert "of 2 lines, 1 in full and 1 without the values that vary" in judgement.note


def test_a_wrong_result_beside_a_varying_time_is_found(judged):
    judgement = judged(each("sum 42 in {} ms\n", [9, 13, 11]), each("sum 43 in {} ms\n", [5, 4, 6]))
    assert judgement.outcome is Outcome.DIFFERENT


def test_a_wrong_result_of_the_same_shape_as_a_time_is_not_passed(judged):
    judgement = judged(each("done\n42\n{}\n", [9, 13, 11]), each("done\n43\n{}\n", [5, 4, 6]))
    assert judgement.outcome is Outcome.INCONCLUSIVE
    assert "original:    42\n  specialized: 43" in judgement.difference


def test_order_is_ignored_only_if_the_original_varies_it(judged):
    shuffled = ["a\nb\nc\n", "b\na\nc\n", "a\nb\nc\n"]
    assert judged(shuffled, ["c\nb\na\n"] * 3).outcome is Outcome.SAME_WHERE_STABLE
    assert judged(shuffled, ["c\nb\nx\n"] * 3).outcome is Outcome.DIFFERENT
    assert judged(["a\nb\nc\n"] * 3, ["c\nb\na\n"] * 3).outcome is Outcome.DIFFERENT


def test_made_up_names_are_left_out_but_a_new_line_is_not(judged):
    originals = each("in /tmp/{}\nok\n", ["abc", "def", "ghi"])
    names = ["jkl", "mno", "pqr"]
    assert judged(originals, each("in /tmp/{}\nok\n", names)).outcome is Outcome.SAME_WHERE_STABLE
    assert judged(originals, each("in /tmp/{}\nok\nwarning\n", names)).outcome is Outcome.DIFFERENT


def test_the_specialized_side_cannot_excuse_itself_by_varying(judged):
    assert judged(["sum 1\n"] * 3, each("sum {}\n", [2, 3, 4])).outcome is Outcome.DIFFERENT


@pytest.mark.parametrize(
    ("originals", "specialized", "reason"),
    [
        (["1\n", "2\n"], ["3\n", "4\n"], "nothing in the original's own output is stable"),
        (["took 2 s\n"] * 3, ["took 1 s\n"] * 3, "only in durations or the jars' paths"),
        (["in app.jar\n"] * 3, ["in out/app.jar\n"] * 3, "only in durations or the jars' paths"),
        (["a\n"] * 3, ["a\n", "b\n", "a\n"], "in only 1 of 3 runs"),
        ([("", 0), ("", 1)], [("", 2)] * 2, "the original's own exit code varies"),
    ],
)
def test_what_cannot_be_decided_is_neither_passed_nor_blamed(
    judged, originals, specialized, reason
):
    judgement = judged(originals, specialized)
    assert judgement.outcome is Outcome.INCONCLUSIVE
    assert reason in judgement.note


def test_a_verdict_needs_the_whole_interval():
    assert Verdict.of(1.01, 1.2) is Verdict.FASTER
    assert Verdict.of(0.8, 0.99) is Verdict.SLOWER
    assert Verdict.of(0.99, 3.0) is Verdict.NO_DIFFERENCE
