"""The analysis on generated loop nests, against the oracle."""

from pathlib import Path

import pytest

from benchmarks.loops.generated_suite import INPUTS, SOUND, measure_generated, misses
from benchmarks.loops.scores import judge, verdicts
from benchmarks.loops.traces import compile_apart, trace

# Small programs, each in a package of its name, that once got a wrong verdict.
KEPT = sorted(Path(__file__).with_name("generated").glob("*.java"))


def test_no_verdict_is_wrong(tmp_path):
    totals = measure_generated(range(2, 10), tmp_path)
    assert [wrong for name in SOUND for wrong in totals[name].wrong] == []
    from_main = totals[SOUND[0]]
    for score in (from_main.parallel, from_main.exception_free):
        assert score.real / 2 < score.found <= score.real < from_main.ran


@pytest.mark.slow
def test_no_verdict_is_wrong_and_weakened_ones_are_caught(tmp_path):
    assert list(misses(measure_generated(range(60), tmp_path))) == []


@pytest.fixture(scope="module")
def kept(tmp_path_factory):
    compile_apart(KEPT, folder := tmp_path_factory.mktemp("kept"))
    runs = ((f"{file.stem.lower()}.{file.stem}", *each) for file in KEPT for each in INPUTS)
    return folder, trace([folder / file.stem.lower() for file in KEPT], runs).by_package()


@pytest.mark.parametrize("name", [file.stem for file in KEPT])
def test_no_verdict_on_a_kept_program_is_wrong(name, kept):
    (folder, traces), package = kept, name.lower()
    for main in (f"{package}.{name}", None):
        judgement = judge(verdicts([folder / package], main), traces[package])
        assert judgement.ran
        assert judgement.wrong == ()
