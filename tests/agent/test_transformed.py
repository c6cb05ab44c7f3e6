"""A profile says which classes another agent, or their loader, has changed."""

import pytest

import jextant
from jextant_profiler.jxp import read_profiles
from tests.agent.support import EITHER_ORDER, beside, class_names, started, transformed
from tests.live.support import QUIETLY
from tests.support.jvm import class_path, java_command, make_jar

TARGET, BYSTANDER = "Patcher$Target", "Patcher$Bystander"
MANIFEST = {
    "Premain-Class": "Patcher",
    "Can-Retransform-Classes": "true",
    "Can-Redefine-Classes": "true",
}


@pytest.fixture(scope="module")
def patcher(library_users, tmp_path_factory):
    return make_jar(library_users, tmp_path_factory.mktemp("patcher") / "patcher.jar", MANIFEST)


@pytest.fixture
def command(patcher, libraries):
    return ["-cp", class_path(patcher, libraries / "asm.jar"), "Patcher"]


@EITHER_ORDER
@pytest.mark.parametrize(
    "way", ["early", "early-once", "early-in-place", "late", "late-once", "retransform", "redefine"]
)
def test_only_the_class_that_another_agent_changes_is_marked(
    profiled, patcher, command, first, way
):
    outcome = beside(profiled, f"-javaagent:{patcher}={way}", first, *command)

    assert (outcome.stdout, outcome.stderr) == ("woven\n", "")
    assert BYSTANDER in class_names(outcome.profile)
    assert transformed(outcome.profile) == {TARGET}


@EITHER_ORDER
def test_a_change_that_is_undone_stays_marked(profiled, patcher, command, first):
    outcome = beside(profiled, f"-javaagent:{patcher}=retransform-undone", first, *command)

    assert (outcome.stdout, transformed(outcome.profile)) == ("plain\n", {TARGET})


@EITHER_ORDER
@pytest.mark.parametrize("way", ["early-same", "retransform-same", "redefine-same"])
def test_other_bytes_for_the_same_class_are_no_change(profiled, patcher, command, first, way):
    outcome = beside(profiled, f"-javaagent:{patcher}={way}", first, *command)

    assert TARGET in class_names(outcome.profile)
    assert (outcome.stdout, transformed(outcome.profile)) == ("plain\n", set())


@pytest.mark.parametrize("mode", ["sampled", "guards"])
def test_each_mode_marks(profiled, patcher, command, mode):
    outcome = profiled(f"-javaagent:{patcher}=early", *command, mode=mode)

    assert transformed(outcome.profile) == {TARGET}


def test_a_loader_that_defines_other_bytes_than_the_jar_has(profiled, command):
    outcome = profiled(*command)

    assert (outcome.stdout, transformed(outcome.profile)) == ("woven\n", {TARGET})


def test_one_run_of_several_is_enough(profiled, patcher, command, tmp_path):
    for way in ("early-same", "early", "early-same"):
        profiled(f"-javaagent:{patcher}={way}", *command, append="true")

    classes = read_profiles([tmp_path / "run.jxp"]).classes
    assert [each.transformed for each in classes if each.name == TARGET] == [True]


@pytest.mark.parametrize(
    ("way", "expected"),
    [("early", {TARGET}), ("early-once", {TARGET}), ("redefine", {TARGET}), ("early-same", set())],
)
def test_an_attach_finds_earlier_changes(patcher, command, jdk, tmp_path, way, expected):
    java = java_command(QUIETLY, f"-javaagent:{patcher}={way}", *command, "wait", jdk=jdk)
    with started(java) as process:
        assert process.stdout.readline()
        # The second meets classes that have had the probes of the first.
        for name in ("first.jxp", "second.jxp"):
            profile = read_profiles([jextant.attach(process.pid, tmp_path / name, "100ms").profile])

            assert {TARGET, BYSTANDER} <= class_names(profile)
            assert transformed(profile) == expected
