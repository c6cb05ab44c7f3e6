"""Advice on a method runs once for each call, and sees the same arguments at entry and exit."""

import pytest

from tests.drop_in.launches import (
    ANNOTATED,
    NAMED,
    PRICES,
    aspectj,
    byte_buddy,
    byteman,
    opentelemetry,
)
from tests.drop_in.support import about, counts, for_pointcuts_that_see_clones, plans


@plans("seen-c1")
@pytest.mark.parametrize("place", ["entry", "exit"])
@pytest.mark.parametrize("tool", [aspectj, byte_buddy, byteman])
def test_advice_by_name(stage, tool, place, plan):
    original, copy = stage.compare(tool(stage), plan)
    assert counts(original, place) == NAMED
    assert about(copy, place) == about(original, place)
    assert copy["sum"] == original["sum"]


@plans("seen-c1")
@pytest.mark.parametrize("tool", [aspectj, byte_buddy])
def test_advice_by_annotation(stage, tool, plan):
    original, copy = stage.compare(tool(stage), plan)
    assert counts(original, "annotated-entry") == ANNOTATED
    assert about(copy, "annotated-entry") == about(original, "annotated-entry")


@plans("seen-c1")
@pytest.mark.parametrize("tool", [aspectj, byte_buddy])
def test_advice_on_the_method_behind_a_guard(stage, tool, plan):
    original, copy = stage.compare(tool(stage), plan)
    assert counts(copy, "callee") == counts(original, "callee") == PRICES


@plans("seen-c1")
def test_advice_on_every_method_of_a_class(stage, plan):
    """AspectJ's wildcard matches private and synthetic methods too."""
    original, copy = stage.compare(aspectj(stage), plan, **for_pointcuts_that_see_clones(plan))
    assert counts(original, "wildcard-entry")["quote"] == NAMED["quote"]
    assert about(copy, "wildcard-entry") == about(original, "wildcard-entry")


@plans("seen-c2", "unseen-c1", without="seen-c1")
def test_opentelemetry_makes_one_span_for_each_call(stage, plan):
    """In a profile of this agent's own calls, those of the round are too few to be hot for C1."""
    original, copy = stage.compare(opentelemetry(stage), plan)
    traced = NAMED | ANNOTATED
    del traced["levy"]
    assert counts(original, "span") == {f"Counter.{name}": n for name, n in traced.items()}
    assert copy == original
