"""The copies that the other tests use have each shape of rewrite, and their guards are taken."""

import re

import pytest

import jextant
from tests.agent.support import agent
from tests.drop_in.support import CALLING, Launch, Plan
from tests.support.programs import entries

TARGETS = pytest.mark.parametrize("target", ["c2", "c1"])


def kinds(result, method):
    return {each.kind.value for each in result.rewrites if each.site.method.name == method}


def test_the_round_gets_a_guard_a_versioned_loop_and_private_clones(stage):
    result = stage.specialize(Launch(), target="c2")
    assert (kinds(result, "single"), kinds(result, "batch")) == ({"guard"}, {"region"})
    assert kinds(result, "quote") == kinds(result, "total") == {"clone"}
    names = re.findall(rb"\$jextant\$(\w+)\$\d", entries(result.files[0])["post/Counter.class"])
    assert set(names) >= {b"quote", b"total"}
    assert not set(names) & {b"refund", b"writeOff"}


@TARGETS
def test_casts_and_instanceof_get_fast_paths(stage, target):
    result = stage.specialize(Launch(), target=target)
    assert {(each.interface, each.is_cast) for each in result.shortcuts} == {
        ("post.Tariff$Tracked", False),
        ("post.Tariff$Stamped", True),
        ("post.Tariff$Weighed", True),
    }


def test_for_c1_a_cast_to_the_tested_class_binds_the_call(stage):
    changes = stage.specialize(Launch(), target="c1").changes
    (code,) = (change.after for change in changes if change.method.name == "single")
    assert "checkcast post/Tariff$Letter" in code


@TARGETS
def test_the_guards_are_taken(stage, target, tmp_path):
    watched = Launch(options=(agent(destfile=tmp_path / "run.jxp", mode="guards"),))
    assert stage.run(watched, stage.copy(Launch(), Plan(False, target))) == stage.run(Launch())
    guards = jextant.monitor(tmp_path / "run.jxp", db=None).to_json()["guards"]
    assert {guard["method"] for guard in guards if guard["hits"] >= 1000} >= CALLING
