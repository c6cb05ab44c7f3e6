"""The dynamic oracle, on loops whose answers are known."""

import re
from pathlib import Path

import pytest

from benchmarks.harness.processes import BenchmarkError
from benchmarks.loops.traces import trace
from tests.support.jvm import JDKS, javac

SOURCE = Path(__file__).with_name("oracle") / "Known.java"
LINES = dict(enumerate(SOURCE.read_text().splitlines(), 1))


@pytest.fixture(scope="module")
def classes(tmp_path_factory):
    return javac(sorted(SOURCE.parent.glob("*.java")), tmp_path_factory.mktemp("known"))


@pytest.fixture(scope="module", params=JDKS)
def traced(request, classes):
    return trace([classes], [["Known"]], jdk=JDKS[request.param])


def _words(loop):
    flags = {"threw": loop.threw, "caught": loop.callee_caught, "once": not loop.repeated}
    return " ".join([loop.carried.name.lower(), *filter(flags.get, flags)])


def test_each_loop_is_seen_as_its_comment_says(traced):
    expected = {n: text.partition("// ")[2] for n, text in LINES.items() if "// " in text}
    # The first instruction of a `do` loop is on the next line.
    expected = {n + ("do {" in LINES[n]): words for n, words in expected.items()}
    assert {loop.header.line: _words(loop) for loop in traced.loops} == expected


def test_a_dependence_has_a_witness(traced):
    (loop,) = (each for each in traced.loops if "a[i + 1] = a[i]" in LINES[each.header.line])
    line = loop.header.line
    assert re.fullmatch(rf"element \d: line {line} in iteration \d, line {line} .*", loop.witness)


def test_faults_are_placed_where_they_arose(traced):
    found = {(each.place.method, each.exception.split(".")[-1]) for each in traced.faults}
    assert found == {
        ("quotient", "ArithmeticException"),
        ("overrun", "ArrayIndexOutOfBoundsException"),
        ("exceptions", "ArrayIndexOutOfBoundsException"),
        ("exceptions", "IllegalStateException"),
    }


def test_endless_runs_are_stopped(classes):
    ways = ("locked", "catching", "allocating", "filling", "returning")
    found = trace([classes], [["Endless", way] for way in ways], steps=500_000, seconds=20)
    assert found.endings == {"stopped": 4, "returned": 1}
    assert not any(loop.threw for loop in found.loops)
    assert [loop.header.method for loop in found.loops if not loop.independent] == ["locked"]


def test_a_run_that_hangs_outside_the_trace_is_named(classes):
    with pytest.raises(BenchmarkError, match="Endless sleeping has not ended in 1 s"):
        trace([classes], [["Endless", "sleeping"]], seconds=1)


def test_made_up_callers_share_rows(classes):
    found = trace([classes], [["--call", "Called"], ["--call", "Called$Grid"]])
    assert {loop.header.method: _words(loop) for loop in found.loops} == {
        "clear": "induction",
        "mark": "dependence",
        "save": "nothing once",
    }
