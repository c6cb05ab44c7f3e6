import json
import random

import pytest

import jextant
from jextant_specializer.bisect import needed
from tests.support.jvm import java_command
from tests.support.programs import build, entries, train

# The clone of `total` shows among the methods of `Meter`, which is a documented difference.
SOURCE = """public class Main {
    static class Meter {
        static int total(Shape s) { return s.area() + s.area() + s.area() + s.area(); }
        static int total(int n) { return n; }
    }
    static final class Scale { int twice(int n) { return 2*n; } int half(int n) { return n/2; } }
    static int one(Shape s) { return s.area(); }
    static int two(Shape s) { return s.area() + 1; }
    static int scaled(Scale scale) { return scale.twice(3) + scale.half(8); }
    public static void main(String[] args) {
        int sum = scaled(new Scale());
        Shape[] all = Shape.all();
        for (int i = 0; i < 6000; i++) {
            sum += one(all[i % 3]) + Meter.total(all[i % 3]) + two(all[i % 3]);
        }
        System.out.println(sum);
        if (args.length > 0) System.out.println(Meter.class.getDeclaredMethods().length);
    } }"""


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    folder = tmp_path_factory.mktemp("troubleshooting")
    return train("Main", [build(SOURCE, folder)], folder)


def inlined(result):
    notes = ((each.site.callee, note) for each in result.rewrites for note in each.notes)
    return {callee for callee, note in notes if "is inlined" in note}


@pytest.mark.parametrize("pattern", ["Main.Meter", "Main$Meter#total(Shape)", "*Met?r.t*"])
def test_what_is_kept_stays_as_it_was(program, tmp_path, pattern):
    result = program.specialize(tmp_path / "out", keep=pattern)
    assert {each.site.method.name for each in result.rewrites} == {"one", "two"}
    assert {each.reason for each in result.skipped} == {"--keep names the method"}
    before, after = (entries(*each)["Main$Meter.class"] for each in (program.jars, result.files))
    assert before == after and not result.notices


def test_what_is_kept_is_inlined_nowhere(program, tmp_path):
    wide = {"stress": True, "whole_program": True}
    assert inlined(program.specialize(tmp_path / "a", **wide)) >= {"twice", "half", "area"}
    rest = inlined(program.specialize(tmp_path / "b", keep=["Main.Scale.twice"], **wide))
    assert "twice" not in rest and rest >= {"half", "area"}
    plain = program.specialize(tmp_path / "c", inline=False, **wide)
    assert not inlined(plain) and plain.rewrites


def test_a_pattern_that_matches_nothing_gets_a_warning(cli):
    done = cli("specialize app.jar --stress --no-inline --keep Mian --keep Main.main -o out")
    assert done.stderr.splitlines()[-1].endswith("--keep Mian: matches nothing in the inputs")
    assert "Main.measure(" in done.stdout and "Main.main:" not in done.stdout


@pytest.mark.parametrize(
    ("options", "cause"), [({"keep": " "}, "empty"), ({"stress": True, "budget": 9}, "no budget")]
)
def test_senseless_options_are_refused(program, tmp_path, options, cause):
    with pytest.raises(jextant.InputError, match=cause):
        program.specialize(tmp_path / "out", **options)


def test_bisect_names_the_rewrite_and_how_to_keep_it_out(program, cli):
    java = java_command("-XX:TieredStopAtLevel=1", "-cp", *program.jars, "Main", "reflect")
    result = json.loads(cli("bisect --json --profile", program.profile, "--", *java, code=1).stdout)
    assert [(each["class"], each["method"]) for each in result["rewrites"]] == [
        ("Main$Meter", "total")
    ]
    assert result["keep"] == "Main$Meter#total(LShape;)"
    assert (result["planned"], result["keep_is_enough"]) == (6, True)


def test_bisect_finds_nothing_where_nothing_changes(program):
    result = jextant.bisect(java_command("-cp", *program.jars, "Main"))
    assert (result.planned, result.trials, result.rewrites, result.keep) == (6, 1, (), None)


@pytest.mark.parametrize("count", [1, 2, 3])
def test_the_search_finds_suspects_that_fail_only_together(count):
    for seed in range(40):
        culprits, trials = set(random.Random(seed).sample(range(64), count)), []

        def fails(some, culprits=culprits, trials=trials):
            trials.append(some)
            return culprits <= set(some)

        assert needed(range(64), fails) == sorted(culprits)
        assert len(trials) <= 7 * count
