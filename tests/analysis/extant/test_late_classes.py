"""The world is what late/host ran in training. Then other classes come, by every way there is."""

import re
from pathlib import Path

import pytest

import jextant
from jextant import record
from jextant_profiler.jxp import read_profiles
from tests.support.jvm import JDKS, class_path, java_command, javac
from tests.support.programs import pack, train

SOURCES = Path(__file__).with_name("late")
MARKS = [
    ((file.name, line), *match.groups())
    for file in sorted((SOURCES / "host").glob("*.java"))
    for line, text in enumerate(file.read_text().splitlines(), start=1)
    if (match := re.search(r"; // (late|safe):? ?(.*)", text))
]
LATE = {way: place for place, kind, way in MARKS if kind == "late"}
SAFE = [place for place, kind, _ in MARKS if kind == "safe"]


def place_of(site):
    return site.source_file, site.line


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    folder = tmp_path_factory.mktemp("late")
    jars = pack(
        javac(SOURCES, folder / "classes"),
        lambda name: "late" if name.startswith(("late/", "host/Neighbour")) else "host",
        folder,
    )
    return train("late.Driver", [jars["host"], jars["late"]], folder)


@pytest.fixture(scope="module")
def analysis(program):
    return jextant.analyze(program.jars[0], program.profile, db=None)


@pytest.fixture(scope="module", params=JDKS, ids="jdk{}".format)
def met(request, program):
    """The classes that each of the host's sites meets once the late ones are there."""
    profile = program.profile.with_name(f"late-{request.param}.jxp")
    command = java_command("-cp", class_path(*program.jars), program.main, jdk=JDKS[request.param])
    assert record(command, profile, exact=True).exit_code == 0
    return {
        seen.site: {receiver.name for receiver in seen.receivers}
        for method in read_profiles([profile]).methods
        for seen in method.sites
    }


def at(analysis, place):
    (found,) = (each for each in analysis.sites if place_of(each.site) == place)
    return found


@pytest.mark.parametrize("way", LATE)
def test_a_late_class_arrives_at_a_conditional_site(analysis, met, way):
    found = at(analysis, LATE[way])
    assert any(name.startswith("late.") for name in met[found.site])
    assert found.state == "conditional"


def test_their_near_twins_are_proved_extant_and_run(analysis, met):
    found = [at(analysis, place) for place in SAFE]
    assert {each.site.line: each.proof for each in found} == {line: "points-to" for _, line in SAFE}
    assert all(met[each.site] for each in found)


def test_no_extant_site_meets_a_class_that_it_does_not_list(analysis, met):
    listing = [each for each in analysis.sites if each.receivers and each.site in met]
    assert len(listing) >= len(SAFE)
    assert [each for each in listing if not met[each.site] <= set(each.receivers)] == []
    assert {name for each in listing for name in each.receivers} <= {
        *analysis.classes,
        *analysis.lambdas,
    }


def test_the_optimistic_assumptions_are_defeated(program):
    hopeful = jextant.analyze(program.jars[0], program.profile, optimistic=True, db=None)
    defeated = {way for way, place in LATE.items() if at(hopeful, place).state == "extant"}
    assert {"a public method", "a public static field", "an array that the JDK fills"} <= defeated
    assert defeated.isdisjoint({"reflection", "an exception", "a callback from the JDK"})
    assert all(at(hopeful, place).state == "extant" for place in SAFE)
