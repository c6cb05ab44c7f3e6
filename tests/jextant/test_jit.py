"""`record --jit`, and what `report`, `specialize` and `explain` make of it."""

import json
from dataclasses import replace

import pytest

import jextant
from jextant_profiler.jxp import read_runs, write_runs
from jextant_profiler.profile import JitVerdict, Mode, TimedCall, TimedMethod
from tests.support.jvm import java_command
from tests.support.programs import build, train

STEPS = "n = n * 31 + (n >>> 7) + 1000000;" * 60
# `ldc` and `iload_0` have short forms, and a switch has padding: an offset is not an index.
SOURCE = f"""public class Main {{
    static int large(int n) {{ {STEPS} return n; }}
    static int small(int n) {{ return n + 1; }}
    static int step(Shape shape, int n) {{
        switch (n & 3) {{ case 0: n += "a".length(); break; case 1: n--; break; default: n++; }}
        n = small(n);
        n += shape.area();
        return large(n);
    }}
    static int skewed(Shape shape) {{ return shape.area(); }}
    static int rare(Shape shape) {{ return shape.area(); }}
    public static void main(String[] args) {{
        Shape[] all = Shape.all();
        int n = 0, turns = Boolean.getBoolean("training") ? 900_000 : 6_000_000;
        for (int i = 0; i < turns; i++) {{
            n = step(all[i % 3], n) + skewed(all[i % 64 < 2 ? i % 64 : 2]);
            if (i % 700 == 0) n += rare(all[i % 3]);
        }}
        // Beside these calls, those of `rare` are too few to be hot.
        for (int i = turns; i < 6_000_000; i++) all[0].area();
        System.out.println("done");
        System.exit(Integer.getInteger("exit", 0));
    }}
}}"""


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    folder = tmp_path_factory.mktemp("jit")
    return train("Main", [build(SOURCE, folder)], folder)


def watch(program, output, *options, **more):
    command = java_command("-Xbatch", *options, "-cp", program.jars[0], "Main", **more)
    return jextant.record(command, output, jit=True)


@pytest.fixture(scope="module")
def watched(program):
    return watch(program, program.profile.with_name("jit.jxp")).profile


def verdicts_in_step(profile):
    sites = jextant.report(profile, db=None).to_json()["jit"]["sites"]
    return {(s["callee"], s["line"]): s["verdicts"][0] for s in sites if s["method"] == "step"}


@pytest.mark.parametrize(("level", "compiler"), [(4, "C2"), (1, "C1")])
def test_verdicts_are_those_of_the_last_tier(program, tmp_path, jdk, level, compiler, capfd):
    options = (f"-XX:TieredStopAtLevel={level}", "-Dexit=3")
    done = watch(program, tmp_path / "jit.jxp", *options, jdk=jdk)
    assert (done.exit_code, capfd.readouterr().out) == (3, "done\n")
    found = verdicts_in_step(done.profile)
    assert {each["compiler"] for each in found.values()} == {compiler}
    assert (found["small", 6]["inlined"], found["small", 6]["target"]) == (True, "Main")
    assert (found["area", 7]["inlined"], found["area", 7]["target"]) == (False, None)
    assert not found["large", 8]["inlined"]
    assert found["large", 8]["reason"] in ("hot method too big", "callee is too large", "too big")


def test_report_shows_where_the_time_goes(program, watched, cli):
    text = cli("report", program.profile, watched).stdout
    assert text.split("samples:\n")[1].splitlines()[0].endswith("Main.large")
    refused = text.split("did not inline:\n")[1]
    assert "Main.step(Main.java:8) calls large; C2 did not inline the method of Main" in refused
    assert "3 targets; C2 tried no inlining" in text
    assert json.loads(cli("report --json", program.profile).stdout)["jit"] is None


def test_explain_shows_the_verdict(program, watched, cli):
    cli("specialize -o out --profile", program.profile, "--profile", watched, program.jars[0])
    assert "in the original, C2 tried no inlining" in cli("explain Main.step:7").stdout


def test_a_merge_keeps_the_verdicts(program, watched, tmp_path):
    merged = jextant.merge([program.profile, watched], tmp_path / "both.jxp")
    assert merged.modes == {Mode.EXACT, Mode.JIT}
    assert verdicts_in_step(merged.output) == verdicts_in_step(watched)


def test_verdicts_alone_give_no_rewrite(program, watched, tmp_path):
    result = jextant.specialize(program.jars, watched, tmp_path / "out", db=None)
    assert result.notices == ("the profile has only what --jit records, so nothing is rewritten",)


def rewritten_with(program, watched, folder, name, samples, verdicts, stale=0, total=100):
    """The methods that are rewritten if the JIT's run says this of the call in one of them."""
    (run,), (counted,) = read_runs(watched), read_runs(program.profile)
    (entry,) = [each for each in counted.profile.methods if each.method.name == name]
    call = TimedCall(entry.sites[0].site, samples, verdicts)
    timed = TimedMethod(entry.method, entry.code_hash ^ stale, total, (call,))
    write_runs(folder / "made.jxp", [replace(run, profile=replace(run.profile, timed=(timed,)))])
    profiles = [program.profile, folder / "made.jxp"]
    result = jextant.specialize(program.jars, profiles, folder / "out", db=None)
    return {each.site.method.name for each in result.rewrites}


@pytest.mark.parametrize(
    ("samples", "total", "is_hot"), [(10, 5000, True), (10, 20_000, False), (4, 100, False)]
)
def test_a_rare_call_is_hot_if_it_takes_time(program, watched, tmp_path, samples, total, is_hot):
    found = rewritten_with(program, watched, tmp_path, "rare", samples, (), total=total)
    assert ("rare" in found) == is_hot


@pytest.mark.parametrize(
    ("target", "stale", "is_tested"), [(None, 0, True), (None, 1, False), ("Square", 0, False)]
)
def test_a_dominated_call_is_tested_if_c2_left_it(
    program, watched, tmp_path, target, stale, is_tested
):
    verdicts = (JitVerdict("C2", bool(target), target, "why", 1),)
    found = rewritten_with(program, watched, tmp_path, "skewed", 0, verdicts, stale)
    assert ("skewed" in found) == is_tested


@pytest.mark.parametrize(
    ("words", "code", "cause"),
    [
        ("--exact -- java -cp app.jar Main", 2, "--exact: is for the agent"),
        ("-- java -XX:NoSuchFlag -cp app.jar Main", 1, "app.jxp: not written: the JVM did not"),
        ("-- java -Xmx64m -cp app.jar Absent", 1, "app.jxp: not written: no code of the class"),
    ],
)
def test_a_failed_run_leaves_the_old_profile(cli, home, words, code, cause):
    before = (home / "app.jxp").read_bytes()
    assert cause in cli(f"record --jit -o app.jxp {words}", code=code).stderr
    assert (home / "app.jxp").read_bytes() == before
