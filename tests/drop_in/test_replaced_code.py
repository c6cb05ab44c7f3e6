"""After a hot fix, an upgrade or a rollback, the new code runs and nothing fails to link."""

import pytest

from tests.drop_in.support import Launch, plans, rewritten

VERSIONS = {"older": "4.1", "newer": "4.5.0"}


@plans()
@pytest.mark.parametrize("patch", ["callees", "supertypes", "caller"])
def test_a_hot_fix_in_front_runs(stage, patches, patch, plan):
    original, copy = stage.compare(Launch(front=(patches[patch],)), plan)
    assert original != stage.run(Launch())
    assert copy == original


def library(stage, release):
    return stage.lib / release / "commons-collections4.jar"


def sorting(jar):
    return Launch("post.Sorting", behind=(jar,))


@pytest.mark.parametrize("seen", [False, True], ids=["unseen", "seen"])
@pytest.mark.parametrize("release", ["newer", "older"])
def test_a_library_is_upgraded_or_rolled_back(stage, release, seen):
    """There is no case for C1, since no call is bound from one jar to another."""
    deployed, launch = library(stage, "deployed"), sorting(library(stage, release))
    result = stage.specialize(launch if seen else sorting(deployed), deployed)
    assert "passes" in rewritten(result)
    assert stage.run(launch)["version"] == VERSIONS[release]
    assert stage.run(launch, result.files[0]) == stage.run(launch)


def test_the_program_is_rolled_back_and_its_library_stays_specialized(stage):
    deployed = library(stage, "deployed")
    result = stage.specialize(sorting(deployed), deployed)
    assert "select" in rewritten(result)
    assert stage.run(sorting(result.files[1])) == stage.run(sorting(deployed))
