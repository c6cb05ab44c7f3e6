"""The guards of specialized classes, which are all that `mode=guards` counts."""

import zipfile

import pytest

import jextant
from tests.agent.nesting import LAYOUTS, launch, nest
from tests.agent.support import class_names, run_profiled
from tests.support.jvm import DEFAULT_JDK
from tests.support.programs import build, entries, train

LISTING = "META-INF/jextant/guards.json"
SOURCE = """
public class Main {
    static class Stranger implements Op { public int apply(int n) { return 0; } }
    interface Op { int apply(int n); }
    record Add() implements Op { public int apply(int n) { return n + 1; } }
    record Twice() implements Op { public int apply(int n) { return n * 2; } }
    record Negate() implements Op { public int apply(int n) { return -n; } }
    static int run(Op op, int n) { return op.apply(n); }
    public static void main(String[] args) {
        Op[] ops = {new Add(), new Twice(), new Negate()};
        int sum = 0;
        for (int i = 0; i < 6000; i++) sum += run(ops[i % 3], i);
        for (int i = 0; i < 7 && !Boolean.getBoolean("training"); i++) run(new Stranger(), i);
        System.out.println(sum);
    }
}
"""
TESTED = {"Main$Add", "Main$Twice", "Main$Negate"}
HITS = 6000
MISSES = {"Main$Stranger": 7}


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    folder = tmp_path_factory.mktemp("guards")
    return train("Main", [build(SOURCE, folder)], folder)


@pytest.fixture(scope="module")
def jar(program, tmp_path_factory):
    output = tmp_path_factory.mktemp("specialized")
    program.specialize(output)
    return output / "app.jar"


def hits_and_misses(profile):
    (guard,) = profile.guards
    assert (str(guard.site.method), guard.site.index, guard.site.callee) == ("Main.run", 0, "apply")
    assert guard.misses == sum(miss.count for miss in guard.missed)
    assert sum(span.hits for span in guard.history) == guard.hits
    return guard.hits, {miss.name: miss.count for miss in guard.missed}


@pytest.mark.parametrize(
    "mode", ["guards", "sampled", pytest.param("exact", marks=pytest.mark.slow)]
)
def test_every_mode_counts_hits_and_misses(unharmed, jar, mode):
    profile = unharmed("-cp", jar, "Main", mode=mode).profile

    assert hits_and_misses(profile) == (HITS, MISSES)


def test_guards_mode_records_the_loads_and_nothing_else(profiled, jar):
    profile = profiled("-cp", jar, "Main", mode="guards").profile

    assert profile.methods == ()
    assert {load.name for load in profile.loads} == {"Main", "Main$Op", *TESTED, *MISSES}
    assert profile.reached == ()


@pytest.mark.parametrize(("place", "url"), LAYOUTS)
@pytest.mark.parametrize("unpacked", [False, True], ids=["packed", "unpacked"])
def test_a_nested_class_has_its_guards_in_the_outer_archive(
    program, programs, tmp_path, place, url, unpacked
):
    nest(program.jars[0], tmp_path / "shop.jar", place, url)
    jextant.specialize([tmp_path / "shop.jar"], program.profile, tmp_path / "a b", db=None)
    archive = tmp_path / "a b" / "shop.jar"
    command = [programs, *launch(archive, place, url)]
    if unpacked:
        with zipfile.ZipFile(archive) as packed:
            packed.extractall(tmp_path / "un packed")
        command = [tmp_path / "un packed" / place]

    outcome = run_profiled(tmp_path, DEFAULT_JDK, "-cp", *command, "Main", mode="guards")

    assert hits_and_misses(outcome.profile) == (HITS, MISSES)


@pytest.mark.parametrize(("place", "url"), LAYOUTS)
def test_a_jar_that_was_nested_later_keeps_its_guards(jar, programs, tmp_path, place, url):
    command = ["-cp", programs, *nest(jar, tmp_path / "shop.jar", place, url), "Main"]

    outcome = run_profiled(tmp_path, DEFAULT_JDK, *command, mode="guards")

    assert hits_and_misses(outcome.profile) == (HITS, MISSES)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda text: text[: len(text) // 2],
        lambda text: text.replace(b'"format": 1', b'"format": 2'),
        lambda text: text.replace(b'"originals"', b'"others"'),
        lambda text: b"[" * 100_000,
    ],
    ids=["truncated", "newer", "incomplete", "deep"],
)
def test_a_list_that_cannot_be_read_gets_one_warning(jar, tmp_path, spoil):
    spoiled = tmp_path / "app.jar"
    with zipfile.ZipFile(spoiled, "w") as archive:
        for name, content in entries(jar).items():
            archive.writestr(name, spoil(content) if name == LISTING else content)

    outcome = run_profiled(tmp_path, DEFAULT_JDK, "-cp", spoiled, "Main", mode="guards")

    (warning,) = outcome.stderr.splitlines()
    assert warning.startswith(f"jextant: cannot read {LISTING} in {spoiled}: ")
    assert outcome.profile.guards == ()
    assert "Main" in class_names(outcome.profile)
