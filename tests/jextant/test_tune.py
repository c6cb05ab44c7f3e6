"""`optimize --tune` on real JVMs. The programs sleep by what they find in their own classes, so
that no outcome rests on the speed of the machine."""

import json

import pytest

from tests.support.programs import build, entries, guards_in, train

SOURCE = """public class Main {
    static class Meter {
        static int total(Shape s) { return s.area() + s.area() + s.area() + s.area(); }
    }
    static class Skewed { static int area(Shape s) { return s.area(); } }
    public static void main(String[] args) throws Exception {
        Shape[] all = Shape.all();
        int sum = 0;
        for (int i = 0; i < 6000; i++) {
            sum += Meter.total(all[i % 3]) + Skewed.area(all[i % 64 < 2 ? i % 64 : 2]);
        }
        boolean changed = Meter.class.getDeclaredMethods().length > 1;
        switch (args.length == 0 ? "" : args[0]) {
            case "gains" -> Thread.sleep(changed ? 0 : 800);
            case "loses" -> Thread.sleep(changed ? 400 : 0);
            case "differs" -> sum += changed ? 1 : 0;
        }
        System.out.println(sum);
    }
}"""


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tune")
    return train("Main", [build(SOURCE, folder)], folder)


def tune(cli, program, options, word, code=0):
    line = f"optimize -o out --runs 1 {options} -- java -Xmx64m -cp"
    return cli(line, program.jars[0], "Main", word, code=code).stdout


def classes_of(jar):
    return {name: data for name, data in entries(jar).items() if name.endswith(".class")}


def repeated(cli, program):
    line = "specialize -o again --profile out/jextant.jxp --tuning out/jextant-tuning.json"
    return cli(line, program.jars[0])


@pytest.mark.alone
def test_a_plan_that_wins_is_kept_and_can_be_repeated(cli, home, program):
    result = json.loads(tune(cli, program, "--tune --json", "gains"))
    tuning = result["tuning"]
    trials = {each["name"]: each for each in tuning["trials"]}
    assert tuning["kept"] and tuning["confirmation"]["verdict"] == "faster"
    assert tuning["chosen"] == trials[tuning["best"]]["tuning"]
    assert min(trials[name]["runs"] for name in ("default", "more sites", "guards only")) >= 3
    assert trials["sparing"]["skipped"] == "it gives the same classes as default"
    assert result["rewrites"] and result["comparison"]["same_output"]
    repeated(cli, program)
    assert (home / "again/app.jar").read_bytes() == (home / "out/app.jar").read_bytes()


def test_if_nothing_wins_nothing_is_rewritten(cli, home, program):
    text = tune(cli, program, "--tune-time 1ms", "loses")
    assert "No plan beats the original beyond the noise" in text
    assert "not run: there was no time left" in text
    assert "the tuning allows no rewrite" in repeated(cli, program).stdout
    for folder in ("out", "again"):
        assert classes_of(home / folder / "app.jar") == classes_of(program.jars[0])


def test_a_plan_that_changes_the_output_fails_the_check(cli, home, program):
    text = tune(cli, program, "--tune-time 1ms", "differs", code=1)
    assert 'The plan "default" failed the check' in text and guards_in(home / "out/app.jar")


def test_with_nothing_to_rewrite_nothing_is_raced(cli, program):
    tuning = json.loads(tune(cli, program, "--tune --json --keep *", "plain"))["tuning"]
    assert {each["skipped"] for each in tuning["trials"]} == {"it rewrites nothing"}
    assert (tuning["kept"], tuning["confirmation"]) == (False, None)


@pytest.mark.parametrize(
    ("choice", "kinds"),
    [
        ({}, {"total": "clone"}),
        ({"copies": False}, {"total": "guard"}),
        ({"dominated": True}, {"total": "clone", "area": "guard"}),
        ({"dominated": True, "hot_share": 0.5}, {"total": "clone"}),
        ({"eagerness": 0.01}, {}),
    ],
)
def test_each_choice_changes_the_plan(program, tmp_path, choice, kinds):
    (tmp_path / "t.json").write_text(json.dumps({"version": 1} | choice))
    result = program.specialize(tmp_path / "out", tuning=tmp_path / "t.json")
    assert {each.site.method.name: each.kind for each in result.rewrites} == kinds


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--tune --stress", "--tune: cannot go with --stress"),
        ("--tune-time soon", "soon: not a duration"),
        ("--tuning app.jar", "app.jar: is not JSON"),
    ],
)
def test_bad_options_are_refused_before_any_run(cli, home, options, cause):
    assert cause in cli(f"optimize -o out {options} -- java -cp app.jar Main", code=2).stderr
    assert not (home / "out").exists()
