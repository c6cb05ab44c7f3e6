"""What counts as a wrong verdict, and as a loop that is found."""

from collections import Counter
from dataclasses import replace

import pytest

from benchmarks.loops.scores import Score, judge
from benchmarks.loops.traces import Carried, Fault, Observed, Place, Trace
from jextant_analysis.loops.limits import UndecidedError, undecided_on_failure
from jextant_analysis.loops.result import CheckCounts, RankedLoop
from jextant_bytecode.names import Method

HEADER = Place("p.A", "run", "()V", 2, 7)
SEEN = Observed(HEADER, 20, 1, 5, Carried.INDUCTION, False, False, "")
VERDICT = RankedLoop(Method("p.A", "run", "()V"), "A.java", 7, 4, 0, 1, None, False, False, "")


def judged(claims, seen, *faults):
    trace = Trace([replace(SEEN, **seen)], list(faults), Counter())
    return judge([replace(VERDICT, **claims)], trace)


@pytest.mark.parametrize(
    ("claims", "seen", "complaint"),
    [
        ({"parallel": True}, {"carried": Carried.DEPENDENCE}, "is not parallel"),
        ({"parallel": True}, {"carried": Carried.REDUCTION, "repeats": 1}, "is not parallel"),
        ({"reductions": ("sum",)}, {"carried": Carried.DEPENDENCE}, "more than reductions"),
        ({"exception_free": True}, {"threw": True}, "is not exception-free"),
        ({"exception_free": True}, {"callee_caught": True}, "is not exception-free"),
        ({"line": 8}, {}, "has no verdict"),
    ],
)
def test_a_verdict_is_refuted(claims, seen, complaint):
    (wrong,) = judged(claims, seen).wrong
    assert wrong.startswith("p.A.run:7 ")
    assert complaint in wrong


def test_a_crash_of_the_analysis_is_not_hidden_as_unknown():
    with pytest.raises(UndecidedError) as raised, undecided_on_failure():
        raise KeyError
    (wrong,) = judged({"unknown": True, "reason": f"unknown: {raised.value}"}, {}).wrong
    assert "KeyError" in wrong


@pytest.mark.parametrize(("index", "redundant", "wrong"), [(9, 3, 1), (9, 2, 0), (21, 3, 0)])
def test_a_check_that_failed_is_not_redundant(index, redundant, wrong):
    fault = Fault(replace(HEADER, index=index), "java.lang.NullPointerException", checked=True)
    assert len(judged({"null_checks": CheckCounts(3, redundant)}, {}, fault).wrong) == wrong


@pytest.mark.parametrize(("names", "score"), [(("sum",), Score(1, 1)), ((), Score(1, 0))])
def test_reductions_are_counted_apart(names, score):
    found = judged({"reductions": names}, {"carried": Carried.REDUCTION})
    assert (found.reductions, found.parallel, found.wrong) == (score, Score(0, 0), ())


def test_only_what_the_oracle_saw_is_counted():
    both = {"parallel": True, "exception_free": True}
    for claims, seen, parallel, exception_free in [
        (both, {}, Score(1, 1), Score(1, 1)),
        ({}, {}, Score(1, 0), Score(1, 0)),
        (both, {"repeats": 1}, Score(0, 0), Score(1, 1)),
        (both, {"repeats": 0, "executions": 0}, Score(0, 0), Score(0, 0)),
    ]:
        found = judged(claims, seen)
        assert (found.parallel, found.exception_free, found.wrong) == (parallel, exception_free, ())
