"""A profile describes the code on disk, whatever other agents do, and shows when it has changed."""

import zipfile
from dataclasses import replace

import pytest

from jextant_profiler.jxp import read_profiles
from tests.agent.nesting import LAYOUTS, launch, nest
from tests.agent.support import (
    EITHER_ORDER,
    beside,
    changed_methods,
    counts,
    method,
    run_profiled,
    site,
    transformed,
)
from tests.support.jvm import DEFAULT_JDK, class_path, javac, make_jar, run_java

APP = """
    public class App {
      %s
      static int kept(Object value) { return value.toString().length(); }
      static int edited(Object value) { return value.hashCode() + %d; }
      public static void main(String[] arguments) { System.out.println(kept("a") + edited("b")); }
    }
"""


def of_package(profile, prefix):
    return [entry for entry in profile.methods if entry.method.class_name.startswith(prefix)]


@EITHER_ORDER
def test_jacoco_records_the_same_coverage(profiled, programs, libraries, tmp_path, jdk, first):
    command = ["-cp", make_jar(programs, tmp_path / "app.jar"), "counting.Shapes"]
    jacoco = f"-javaagent:{libraries / 'org.jacoco.agent.jar'}=append=false,includes=counting.*"
    coverage = tmp_path / "jacoco.exec"
    run_java(jacoco, *command, jdk=jdk, cwd=tmp_path)
    coverage_alone = coverage.read_bytes()
    coverage.unlink()
    alone = profiled(*command)

    together = beside(profiled, jacoco, first, *command)

    assert (together.stdout, together.stderr) == (alone.stdout, "")
    assert of_package(together.profile, "counting.") == list(alone.profile.methods)
    unmarked = {replace(each, transformed=False) for each in together.profile.classes}
    assert set(alone.profile.classes) <= unmarked
    assert "counting.Shapes" in transformed(together.profile)
    assert class_records(coverage.read_bytes()) == class_records(coverage_alone)


def class_records(coverage):
    """JaCoCo's file from its first class on: before that come the session's name and times."""
    block_type_id_and_name_length = 11
    return coverage[coverage.index(b"counting/") - block_type_id_and_name_length :]


@EITHER_ORDER
def test_calls_that_another_agent_adds_shift_no_index(
    profiled, programs, libraries, library_users, tmp_path, first
):
    manifest = {"Premain-Class": "Weaver", "Can-Retransform-Classes": "true"}
    weaver = make_jar(library_users, tmp_path / "weaver.jar", manifest)
    command = ["-cp", class_path(programs, libraries / "asm.jar"), "counting.Shapes"]
    alone = profiled(*command)

    together = beside(profiled, f"-javaagent:{weaver}", first, *command)

    assert together.stdout == "woven\n" * 4 + alone.stdout
    assert of_package(together.profile, "counting.") == list(alone.profile.methods)


@pytest.mark.parametrize(("place", "url"), LAYOUTS)
def test_a_nested_class_that_another_agent_changed_matches_its_archive(
    programs, libraries, tmp_path, place, url
):
    archive = tmp_path / "the shop.jar"
    launcher = nest(make_jar(programs, tmp_path / "app.jar"), archive, place, url)
    jacoco = f"-javaagent:{libraries / 'org.jacoco.agent.jar'}=includes=counting.*"

    command = ["-cp", programs, *launcher, "counting.Shapes"]
    profile = run_profiled(tmp_path, DEFAULT_JDK, *command, before=[jacoco]).profile

    assert b"counting/Shapes" in (tmp_path / "jacoco.exec").read_bytes()
    assert site(profile, "counting.Shapes.total", "sides").calls == 600
    assert changed_methods(profile, archive) == []
    assert "counting.Shapes" in transformed(profile)


@pytest.mark.slow
@pytest.mark.parametrize("flaw", ["compressed", "no-directory", "huge-directory", "missing"])
def test_a_nested_jar_that_cannot_be_searched_is_profiled_as_it_loads(
    unharmed, programs, tmp_path, flaw
):
    content = make_jar(programs, tmp_path / "app.jar").read_bytes()
    if flaw == "no-directory":
        content = content[:-22]
    elif flaw == "huge-directory":
        content = content[:-10] + b"\xff\xff\xff\x7f" + content[-6:]
    archive, place = tmp_path / "shop.jar", "BOOT-INF/lib/app.jar"
    packing = zipfile.ZIP_DEFLATED if flaw == "compressed" else zipfile.ZIP_STORED
    with zipfile.ZipFile(archive, "w", packing) as outer:
        outer.writestr(place, content)
    url = "jar:nested:{archive}" + (".gone" if flaw == "missing" else "") + "/!{place}!/"

    profile = unharmed("-cp", programs, *launch(archive, place, url), "counting.Shapes").profile

    assert site(profile, "counting.Shapes.total", "sides").calls == 600


@EITHER_ORDER
def test_mockito_retransforms_a_class_with_probes(profiled, libraries, library_users, first):
    jars = [libraries / f"{name}.jar" for name in ("byte-buddy", "byte-buddy-agent", "objenesis")]
    mockito = f"-javaagent:{libraries / 'mockito-core.jar'}"
    command = ["-XX:TieredStopAtLevel=1", "-cp", class_path(library_users, *jars), "Mocking"]

    outcome = beside(profiled, mockito, first, *command)

    assert outcome.stdout == "hello before\nmocked\nhello 2\n"
    assert "jextant" not in outcome.stderr
    assert transformed(outcome.profile) == {"Mocking$Greeter"}
    assert changed_methods(outcome.profile, library_users) == []
    real = site(outcome.profile, "Mocking$Greeter.greet", "toString")
    assert (real.site.index, counts(real)) == (0, {"java.lang.String": 1, "java.lang.Integer": 1})


def test_only_changed_code_loses_its_profile(profiled, tmp_path):
    old = javac({"App.java": APP % ("", 1)}, tmp_path / "old")
    shifting = 'static String added() {\n return "new constant".trim();\n }'
    new = javac({"App.java": APP % (shifting, 2)}, tmp_path / "new")

    stale = profiled("-cp", old, "App").profile
    profiled("-cp", new, "App", append="true")

    assert changed_methods(stale, new) == ["App.edited"]
    both = read_profiles([tmp_path / "run.jxp"])
    assert method(both, "App.kept").calls == 2
    assert [entry.calls for entry in both.methods if entry.method.name == "edited"] == [1, 1]


def test_a_multi_release_jar_is_profiled_in_the_version_that_ran(profiled, tmp_path):
    base = javac({"App.java": APP % ("", 1)}, tmp_path / "base")
    versioned = javac({"App.java": APP % ("", 2)}, tmp_path / "versioned")
    (base / "META-INF/versions/17").mkdir(parents=True)
    (base / "META-INF/versions/17/App.class").write_bytes((versioned / "App.class").read_bytes())
    jar = make_jar(base, tmp_path / "app.jar", {"Multi-Release": "true"})

    outcome = profiled("-cp", jar, "App")

    assert outcome.stdout == "101\n"
    assert changed_methods(outcome.profile, versioned) == []
    assert not transformed(outcome.profile)
