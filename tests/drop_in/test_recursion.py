"""A recursion gets at least 85% as deep. The interpreter's frames make the depth repeatable."""

import pytest

from tests.drop_in.support import Launch, about, plans, rewritten

SHALLOW = Launch("post.Routes", ("60",))
OVERFLOWING = Launch("post.Routes", ("1000000",), ("-Xss512k",))
INTERPRETED = OVERFLOWING.but(options=("-Xss512k", "-Xint"))


def specialize(stage, plan):
    return stage.specialize(OVERFLOWING if plan.seen else SHALLOW, target=plan.target)


def check_depth(stage, result, method):
    reports = stage.run(INTERPRETED), stage.run(INTERPRETED, result.files[0])
    original, copy = (int(about(report, "depth")[method]) for report in reports)
    assert original > 1000
    assert copy >= 0.85 * original


@plans()
@pytest.mark.parametrize("method", ["direct", "callback", "mutual"])
def test_a_rewritten_method(stage, method, plan):
    result = specialize(stage, plan)
    assert method in rewritten(result)
    check_depth(stage, result, method)


@plans()
@pytest.mark.parametrize("method", ["wide", "laden"])
def test_calls_with_many_arguments(stage, method, plan):
    """To test or cast a receiver that lies under the arguments, these would have to be stored."""
    result = specialize(stage, plan)
    if (method, plan.target) == ("laden", "c2"):
        assert method in rewritten(result)
    calls = [each for each in result.decisions if each.site.method.name == method]
    assert calls and all(call.kind or "overflow sooner" in call.reason for call in calls)
    check_depth(stage, result, method)
