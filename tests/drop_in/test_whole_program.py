"""Even --whole-program bypasses no annotated method, and no class that it saw transformed."""

import pytest

from tests.drop_in.launches import ANNOTATED, NAMED, aspectj, byte_buddy, byteman
from tests.drop_in.support import CALLING, Launch, about, counts, rewritten

TARGETS = pytest.mark.parametrize("target", ["c2", pytest.param("c1", marks=pytest.mark.slow)])


def whole(stage, recorded, target):
    result = stage.specialize(recorded, target=target, whole_program=True)
    assert rewritten(result) >= CALLING
    return result.files[0]


def test_any_other_method_may_be_bypassed(stage):
    """`total` differs from `writeOff` only in that it has no annotation."""
    copy = stage.run(aspectj(stage), whole(stage, Launch(), "c2"))
    assert counts(copy, "entry").get("total", 0) < NAMED["total"]


@TARGETS
def test_an_annotated_method_is_not_bypassed(stage, target):
    launch = aspectj(stage)
    original, copy = stage.run(launch), stage.run(launch, whole(stage, Launch(), target))
    assert counts(original, "annotated-entry") == ANNOTATED
    for advice in ("annotated-entry", "annotated-call"):
        assert about(copy, advice) == about(original, advice)


@pytest.mark.parametrize("tool", [aspectj, byte_buddy, byteman])
def test_a_class_that_was_seen_transformed_is_not_bypassed(stage, tool):
    launch = tool(stage)
    original, copy = stage.run(launch), stage.run(launch, whole(stage, launch, "c2"))
    assert counts(original, "entry") == NAMED
    for place in ("entry", "exit"):
        assert about(copy, place) == about(original, place)
    assert about(copy, "callee") == about(original, "callee")
    assert copy["sum"] == original["sum"]
