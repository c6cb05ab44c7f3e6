"""The race and its verdict, on made-up times, and the file of a choice."""

import json

import pytest

from jextant import Comparison, InputError, Target, Trial, Tuning
from jextant_specializer.compare import Outcome, Verdict
from jextant_specializer.tune import read_tuning, write_tuning
from jextant_specializer.tune.race import race, speedup
from jextant_specializer.tune.search import judged

SECONDS = {"original": 10, "a": 11, "b": 8, "c": 9, "d": 12}


def raced(deadline, slowing=0):
    spent = []

    def run(name):
        spent.append(SECONDS[name] * (1 + slowing * len(spent)))
        return spent[-1]

    return *race("abcd", run, deadline, lambda: sum(spent)), sum(spent)


def test_the_slower_half_drops_out_until_one_is_left():
    best, times, _ = raced(deadline=1e6)
    assert best == "b" and speedup(times, "b") == pytest.approx(1.25)
    assert {name: len(own) for name, own in times.items()} == {
        "original": 6,
        "a": 3,
        "b": 6,
        "c": 6,
        "d": 3,
    }


@pytest.mark.parametrize(("deadline", "rounds"), [(0, 1), (99, 1), (120, 2)])
def test_no_round_starts_that_would_pass_the_deadline(deadline, rounds):
    best, times, spent = raced(deadline)
    assert (best, spent) == ("b", 50 * rounds) and set(map(len, times.values())) == {rounds}


def test_a_machine_that_slows_down_changes_no_winner():
    assert raced(deadline=1e6, slowing=0.03)[0] == "b"


def confirmed(low, high, same=True):
    outcome, runs = Outcome.SAME if same else Outcome.DIFFERENT, (1.0,) * 5
    facts = (outcome, "They differ.", same, True, None, True, 0, "", runs, runs)
    comparison = Comparison(*facts, (low + high) / 2, (low, high), Verdict.of(low, high))
    return judged((Trial("eager", Tuning(eagerness=2), 3, 1.5),), "eager", comparison)


def test_a_plan_is_kept_if_its_whole_interval_is_a_gain():
    tuned = confirmed(1.02, 1.1)
    assert tuned.kept and tuned.chosen.eagerness == 2
    assert tuned.note.startswith('Kept the plan "eager": 1.06x in 5 fresh pairs')


@pytest.mark.parametrize("interval", [(0.99, 1.4), (0.8, 0.9)])
def test_a_win_in_the_race_counts_for_nothing(interval):
    tuned = confirmed(*interval)
    assert not tuned.kept and not tuned.chosen.rewrites and tuned.note.startswith("No plan beats")


def test_a_plan_that_changes_the_output_is_left_to_be_examined():
    tuned = confirmed(2, 3, same=False)
    assert not tuned.kept and tuned.chosen.eagerness == 2 and "They differ." in tuned.note


def test_a_choice_is_read_as_it_was_written(tmp_path):
    tuning = Tuning(copies=False, dominated=True, hot_share=0.25, eagerness=3, loads=True)
    write_tuning(tmp_path / "t.json", tuning, Target.C1)
    assert read_tuning(tmp_path / "t.json", Target.C1) == tuning


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_version_1_opens(tmp_path, encoding):
    text = """{"version": 1, "target": "c2", "rewrites": true, "copies": false,\r
        "dominated": true, "hot_share": 0.0001, "eagerness": 2.0, "loads": null}"""
    (tmp_path / "t.json").write_text(text, encoding=encoding)
    assert read_tuning(tmp_path / "t.json", Target.C2) == Tuning(True, False, True, 0.0001, 2.0)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "cannot be read"),
        (b"", "is not JSON: line 1"),
        (b"\xff\xd8\xff", "is not JSON"),
        (b"[" * 5000, "is not JSON"),
        (b" " * 70_000, "too large"),
        (b"[]", "expected a JSON object"),
        (b"{}", 'lacks "version"'),
        (b'{"version": 1, "copies": true, "copies": false}', 'has "copies" twice'),
        ({"version": 2}, "needs a newer jextant"),
        ({"target": "c1"}, "add --target c1"),
        ({"target": []}, "expected c2 or c1"),
        ({"copy": True}, '"copy" is no choice'),
        ({"copies": "no"}, "expected true or false"),
        ({"copies": None}, "expected true or false"),
        ({"hot_share": True}, "expected from 0 to 1"),
        ({"eagerness": float("nan")}, "expected from 0.01 to 100"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, content, cause):
    file = tmp_path / "t.json"
    if isinstance(content, dict):
        content = json.dumps({"version": 1} | content).encode()
    if content is not None:
        file.write_bytes(content)
    with pytest.raises(InputError) as error:
        read_tuning(file, Target.C2)
    assert str(error.value).startswith(f"{file}: ") and cause in str(error.value)
