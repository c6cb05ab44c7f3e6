"""The agent warns of jars that were not specialized together, and of a list that is out of date."""

from pathlib import Path

import pytest

import jextant
from tests.agent.support import run_profiled
from tests.support.jvm import DEFAULT_JDK, class_path, javac
from tests.support.programs import COMMON, entries, pack, train
from tests.support.zips import write_zip

SOURCE = """
public class Main {
    public static void main(String[] args) {
        Shape[] shapes = Shape.all();
        int sum = 0;
        for (int i = 0; i < 6000; i++) sum += shapes[i % 3].area() + Library.area(shapes[i % 3]);
        System.out.println(sum);
    }
}
class Library { static int area(Shape shape) { return shape.area(); } }
"""


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("mixing")
    sources = {"Main.java": SOURCE} | {file.name: file.read_text() for file in COMMON}
    classes = javac(sources, folder / "classes")
    jars = pack(classes, lambda name: "app" if name == "Main.class" else "lib", folder)
    program = train("Main", list(jars.values()), folder)
    program.specialize(folder / "one", clones=False, whole_program=True)
    program.specialize(folder / "two", clones=False)
    return folder


def warnings(tmp_path, *jars):
    outcome = run_profiled(tmp_path, DEFAULT_JDK, "-cp", class_path(*jars), "Main", mode="guards")
    return outcome.stderr.splitlines()


def test_the_jars_of_one_run_are_at_peace(runs, tmp_path):
    assert warnings(tmp_path, runs / "one/app.jar", runs / "one/lib.jar") == []


def test_a_jar_of_another_run_is_named(runs, tmp_path):
    (warning,) = warnings(tmp_path, runs / "one/app.jar", runs / "two/lib.jar")

    assert all(str(part) in warning for part in (runs / "one/app.jar", runs / "two/lib.jar"))
    assert "comes from another run" in warning


def test_an_original_in_place_of_its_copy_is_named(runs, tmp_path):
    (warning,) = warnings(tmp_path, runs / "one/app.jar", runs / "lib.jar")

    assert warning.startswith(f"jextant: {runs / 'lib.jar'} is not specialized")


def test_a_drop_in_jar_is_at_peace_with_any_other(runs, tmp_path):
    assert warnings(tmp_path, runs / "two/app.jar", runs / "lib.jar") == []


def test_a_child_with_its_own_set_is_at_peace_with_its_parents_original(runs, tmp_path):
    source = Path(__file__).parent / "programs" / "ChildFirst.java"
    parent = class_path(javac([source], tmp_path / "classes"), runs / "lib.jar")
    command = ["-cp", parent, "ChildFirst", runs / "one/app.jar", runs / "one/lib.jar"]

    outcome = run_profiled(tmp_path, DEFAULT_JDK, *command, mode="guards")

    assert (outcome.stderr, len(outcome.profile.guards)) == ("", 2)


def test_a_class_that_changed_after_the_list_was_written_is_not_counted(runs, tmp_path):
    changed = entries(runs / "one/app.jar") | {
        "Main.class": entries(runs / "app.jar")["Main.class"]
    }
    jar = write_zip(tmp_path / "app.jar", changed)

    (warning,) = warnings(tmp_path, jar, runs / "one/lib.jar")

    assert warning.startswith(f"jextant: Main in {jar} has changed since it was specialized")
    guards = jextant.monitor(tmp_path / "run.jxp", db=None).guards
    assert [str(guard.site.method) for guard in guards] == ["Library.area"]
