"""No type test is decided from the supertypes that a class has in the JDK that jextant ran on."""

import pytest

from tests.drop_in.support import Launch, Plan, plans, rewritten
from tests.support.jvm import DEFAULT_JDK, JDKS

pytestmark = pytest.mark.skipif(
    not min(JDKS) < 19 <= max(JDKS), reason="needs a JDK from before Java 19, and a later one"
)

OLD, NEW = (Launch("post.Couriers", jdk=JDKS[pick(JDKS)]) for pick in (min, max))
OWN, OTHER = (OLD, NEW) if OLD.jdk == DEFAULT_JDK else (NEW, OLD)


def check(stage, result):
    assert rewritten(result) >= {"closes", "inspect"}
    assert set(stage.run(OLD).values()) == {"0"}
    assert stage.run(NEW) == {"closeable tested": "4000", "closeable inspected": "2000000"}
    for launch in (OLD, NEW):
        assert stage.run(launch, result.files[0]) == stage.run(launch)


@plans()
def test_by_default(stage, plan):
    check(stage, stage.specialize(OTHER if plan.seen else OWN, target=plan.target))


@plans()
def test_in_the_whole_program(stage, plan):
    recorded = OTHER if plan.seen else OWN
    check(stage, stage.specialize(recorded, target=plan.target, whole_program=True))


@pytest.mark.parametrize("target", ["c2", "c1"])
def test_the_round_gives_the_same_sum(stage, target):
    original, copy = stage.compare(Launch(jdk=OTHER.jdk), Plan(False, target))
    assert copy == original == stage.run(Launch())
