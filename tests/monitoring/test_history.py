"""A guard's timeline agrees with its totals, even if a span ended in the middle of a miss."""

from pathlib import Path

import pytest

import jextant
from tests.support.jvm import class_path, javac, run_java


@pytest.fixture(scope="module")
def classes(tmp_path_factory):
    source = Path(__file__).parent / "programs" / "LateMisses.java"
    return javac([source], tmp_path_factory.mktemp("late") / "classes", "-cp", jextant.agent_path())


@pytest.mark.parametrize(
    ("hits", "misses", "spans"),
    [
        pytest.param(101, 6, "100/0 1/6", id="none is late"),
        pytest.param(100, 7, "100/0 0/7", id="one is late"),
        pytest.param(98, 9, "98/2 0/7", id="more are late than the last span has hits"),
        pytest.param(90, 6, "100/0 1/6", id="the spans are ahead of the totals"),
        pytest.param(120, 9, "100/0 1/6", id="the totals are ahead of the spans"),
    ],
)
def test_a_miss_that_was_taken_for_a_hit_is_put_right(classes, hits, misses, spans):
    jars = class_path(classes, jextant.agent_path())
    done = run_java("-cp", jars, "jextant.agent.profile.LateMisses", hits, misses)
    assert done.stdout.split() == spans.split()
