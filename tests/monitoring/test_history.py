"""A guard's timeline agrees with its totals, even if a span ended in the middle of a miss."""

from pathlib import Path

import pytest

import jextant
from tests.agent.support import agent
from tests.support.jvm import javac, run_java


@pytest.fixture(scope="module")
def classes(tmp_path_factory):
    source = Path(__file__).parent / "programs" / "LateMisses.java"
    return javac([source], tmp_path_factory.mktemp("late") / "classes", "-cp", jextant.agent_path())


@pytest.mark.parametrize(
    ("ticks", "spans"),
    [
        pytest.param("100/0 7/6", "100/0 1/6", id="none is late"),
        pytest.param("100/0 7/6 0/1", "100/0 0/7", id="one is late, and no run follows"),
        pytest.param("100/0 7/6 5/1", "100/0 1/6 4/1", id="one is late, and runs follow"),
        pytest.param("100/0 7/6 0/3", "98/2 0/7", id="more are late than the last span has hits"),
        pytest.param("100/0 0/0 0/1", "99/1", id="one is several ticks late"),
        pytest.param("100/0 0/9! 7/6", "100/0 1/6", id="those of a pause do not count"),
        pytest.param("1/0! 0/1 7/0", "7/0", id="its run came before the history began"),
    ],
)
def test_a_miss_that_was_taken_for_a_hit_is_put_right(classes, tmp_path, ticks, spans):
    probes = agent(destfile=tmp_path / "run.jxp", mode="exact", includes="none")
    done = run_java(probes, "-cp", classes, "jextant.agent.profile.LateMisses", *ticks.split())
    assert done.stdout.split() == spans.split()
