import re
from pathlib import Path

import pytest

import jextant
from tests.support.jvm import javac
from tests.support.programs import train

SOURCE = Path(__file__).with_name("Extant.java")
EXPECTED = {
    line: match.groups()
    for line, text in enumerate(SOURCE.read_text().splitlines(), start=1)
    if (match := re.search(r"; // ([\w-]+), ([\w-]+): ?(.*)", text))
}


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    folder = tmp_path_factory.mktemp("extant")
    return train("Extant", [javac([SOURCE], folder / "classes")], folder)


def test_states_when_the_world_is_all_of_the_inputs(program):
    sites = jextant.analyze(program.jars, db=None).sites
    assert {each.site.line: each.state for each in sites} == {
        line: state for line, (state, _, _) in EXPECTED.items()
    }


def test_states_and_targets_when_the_world_is_a_profile(program):
    def owners(targets):
        return " ".join(re.split(r"[.$]", target.class_name)[-1] for target in targets)

    sites = jextant.analyze(program.jars, program.profile, db=None).sites
    assert {each.site.line: (each.state, owners(each.targets)) for each in sites} == {
        line: (state, targets) for line, (_, state, targets) in EXPECTED.items()
    }


def test_the_world_is_root_connected_and_holds_what_ran(program):
    world = jextant.analyze(program.jars, program.profile, db=None)
    roots = {"Extant$One", "Extant$Bit", "java.lang.Record", "java.lang.Object"}
    assert roots <= set(world.classes)
    assert "Extant$Zero" not in world.classes
    names = set(map(str, world.methods))
    assert "Extant$Circle.area" in names
    assert "Extant$Unused.area" not in names
