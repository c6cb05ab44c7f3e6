"""Takes `TypeTests.java` through the fast paths, and compares it with the original."""

import json
import re
from dataclasses import replace
from pathlib import Path

import pytest
from typer.testing import CliRunner

import jextant
from jextant.cli.commands import app
from jextant_profiler.jxp import read_profiles
from jextant_specializer.transforms.class_tests import helpers
from tests.support.jvm import DEFAULT_JDK, JDKS, class_path, javac, run_java
from tests.support.programs import COMMON, build, jar_of, pack, train

SOURCE = Path(__file__).with_name("TypeTests.java")
LINES = dict(enumerate(SOURCE.read_text().splitlines(), start=1))
HASHED_SINCE = 23
SEARCHING = [home for release, home in JDKS.items() if release < HASHED_SINCE]


@pytest.fixture(scope="module")
def jars(tmp_path_factory):
    folder = tmp_path_factory.mktemp("types")
    classes = javac([SOURCE, *COMMON], folder / "classes", release=8)
    return pack(classes, lambda name: jar_of(name.removeprefix("TypeTests$")), folder)


@pytest.fixture(scope="module")
def program(jars):
    return train("TypeTests", [jars["app"], jars["optional"]], jars["app"].parent)


@pytest.fixture(scope="module")
def result(program):
    folder = program.profile.parent
    return program.specialize(folder / "out", db=folder / "jextant.db")


def printed(app_jar, jars, jdk, *arguments):
    """In production, the late classes are there and the optional ones are not."""
    path = class_path(app_jar, jars["late"])
    done = run_java("-cp", path, "TypeTests", *arguments, jdk=jdk)
    return done.stdout, done.stderr


def test_the_fast_paths_are_those_in_the_comments(result):
    comments = {line: re.search(r"; // (.+)$", text) for line, text in LINES.items()}
    expected = {line: match[1] for line, match in comments.items() if match}
    found = {each.line: each for each in result.type_tests}
    assert found.keys() == expected.keys()
    for line, comment in expected.items():
        known = sorted(re.split("[$.]", name)[-1] for name in found[line].known)
        if comment.startswith("refused: "):
            assert not known
            assert comment.removeprefix("refused: ") in found[line].reason
        else:
            assert known == comment.split(), line
    assert not result.notices


@pytest.mark.parametrize("options", [{}, {"target": "c1"}, {"stress": True}], ids=str)
def test_the_behaviour_is_the_same(program, jars, tmp_path, options):
    result = program.specialize(tmp_path / "out", **options)
    assert len(result.shortcuts) >= 3
    for jdk in JDKS.values():
        original = printed(jars["app"], jars, jdk)
        assert printed(result.files[0], jars, jdk) == original
    for thrown in ("ClassCastException", "IllegalAccessError", "NoClassDefFoundError"):
        assert thrown in original[0]
    assert "Noisy" not in original[0]


@pytest.mark.parametrize("release", JDKS)
def test_fast_paths_are_taken_only_where_the_jvm_would_search(result, jars, release):
    output, _ = printed(result.files[0], jars, JDKS[release], "count")
    # Three are a guard's. Those of classes that never come stay dead.
    assert int(output.split()[-1]) == 3 + (11 if release < HASHED_SINCE else 0)


@pytest.mark.skipif(not SEARCHING, reason="needs a JDK before 23")
def test_the_plan_alone_would_be_wrong_for_another_loader(program, jars, tmp_path, monkeypatch):
    def trusting(host, expected, *rest, admit=helpers.admit):
        return admit(host, replace(expected, interfaces=(), local=0), *rest)

    monkeypatch.setattr(helpers, "admit", trusting)
    result = program.specialize(tmp_path / "out")
    assert printed(result.files[0], jars, SEARCHING[0]) != printed(jars["app"], jars, SEARCHING[0])


def test_a_test_that_the_jvm_answers_at_once_is_left_alone(tmp_path):
    source = """public class Main { public static void main(String[] args) {
        Object[] shapes = Shape.all();
        Case.heat(i -> ((Shape) shapes[i % 3]).hashCode() & 0);
        Case.heat(i -> shapes[i % 3] instanceof Shape.Line || shapes[0] instanceof Number ? 1 : 0);
    } }"""
    program = train("Main", [build(source, tmp_path)], tmp_path)
    seen = {t.type_name for m in read_profiles([program.profile]).methods for t in m.type_tests}
    assert "Shape" in seen
    assert program.specialize(tmp_path / "out").type_tests == ()


def test_keep_rules_fast_paths_out(program, tmp_path):
    result = program.specialize(tmp_path / "out", keep=["TypeTests*"])
    assert {(each.known, "--keep" in each.reason) for each in result.type_tests} == {((), True)}


def test_specialized_code_gives_the_profile_of_the_original(program, result, tmp_path):
    def tests_in(profile):
        return {m.method: m.type_tests for m in read_profiles([profile]).methods if m.type_tests}

    again = train("TypeTests", result.files, tmp_path)

    assert tests_in(again.profile) == tests_in(program.profile)
    second = replace(program, profile=again.profile).specialize(tmp_path / "out")
    assert second.type_tests == result.type_tests


def test_explain_shows_the_classes_and_the_code(result):
    (line,) = [line for line, text in LINES.items() if "((Node) x).weight()" in text]
    arguments = ["explain", f"Host.cast:{line}", "--db", str(result.output.parent / "jextant.db")]

    text = CliRunner().invoke(app, arguments).stdout
    (test,) = json.loads(CliRunner().invoke(app, [*arguments, "--json"]).stdout)["type_tests"]

    assert f"TypeTests$Host.cast:{line} casts to TypeTests$Node\n  fast path: " in text
    assert "runs in the profile: 12,000" in text
    assert "$jextant$knows" in text
    assert test in result.to_json()["type_tests"]
    assert (test["test"], test["known"]) == ("cast", ["TypeTests$Branch", "TypeTests$Leaf"])


def test_bisect_finds_a_fast_path(tmp_path):
    source = """public class Main {
        static class Host { static int test(Object x) { return x instanceof Shape ? 1 : 0; } }
        public static void main(String[] args) {
            Case.heat(i -> Host.test("text"));
            System.out.println(Host.class.getDeclaredFields().length);
        }
    }"""
    jar = build(source, tmp_path)

    found = jextant.bisect([str(DEFAULT_JDK / "bin" / "java"), "-Xmx64m", "-cp", str(jar), "Main"])

    assert [each.interface for each in found.shortcuts] == ["Shape"]
    assert (found.keep, found.is_enough) == ("Main$Host#test", True)
