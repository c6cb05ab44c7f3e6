"""Advice on a call or a field access runs as often, and on no field that was left alone."""

import pytest

from tests.drop_in.launches import PRICES, aspectj
from tests.drop_in.support import Launch, about, counts, for_pointcuts_that_see_clones, plans

EXPECTED = {
    "call": PRICES,
    "annotated-call": {"duty": 6000, "refund": 6000, "writeOff": 12000},
    "call-within": {"price": 48000},
    "get": {"fee": 42000, "served": 12001, "discount": 24000},
    "set": {"fee": 1, "served": 12000, "discount": 1, "billed": 6000},
}
HIBERNATE = ("hibernate-*", "jakarta.*", "jboss-logging", "byte-buddy", "jandex", "classmate")


@plans("seen-c1")
@pytest.mark.parametrize("advice", EXPECTED)
def test_aspectj(stage, advice, plan):
    options = for_pointcuts_that_see_clones(plan) if advice == "call-within" else {}
    original, copy = stage.compare(aspectj(stage), plan, **options)
    assert counts(original, advice) == EXPECTED[advice]
    assert about(copy, advice) == about(original, advice)


@plans("unseen-c1", "seen-c1")
def test_hibernate_intercepts_the_same_accesses(stage, plan):
    options = (stage.agent("byte-buddy-agent"),)
    launch = Launch("tools.Enhanced", options=options, behind=stage.jars(*HIBERNATE))
    original, copy = stage.compare(launch, plan)
    assert counts(original, "readInt")["discount"] == EXPECTED["get"]["discount"]
    assert counts(original, "writeInt") == {"billed": 6000}
    assert copy == original
