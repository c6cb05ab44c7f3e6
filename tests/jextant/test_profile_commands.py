import json
import shutil
from dataclasses import replace

import pytest

import jextant
from jextant_profiler.jxp import write_runs
from jextant_profiler.profile import Caller, CallingContext, MethodProfile, Profile, Run
from tests.profiler.profiles import METHOD, site_profile


@pytest.fixture
def home(home):
    (home / "fleet/east").mkdir(parents=True)
    for name in ("a.jxp", "east/b.jxp"):
        shutil.copy(home / "app.jxp", home / "fleet" / name)
    return home


def calls_of_measure(report):
    return [entry.calls for entry in report.methods if entry.method.name == "measure"]


def test_merge(cli, home):
    done = cli("merge fleet --weight 0.5:app.jxp --weight 3:fleet/e* -o all.jxp --json")

    result = json.loads(done.stdout)
    assert result["inputs"] == [
        {"file": "fleet/a.jxp", "weight": 1},
        {"file": "fleet/east/b.jxp", "weight": 3},
        {"file": "app.jxp", "weight": 0.5},
    ]
    assert (result["output"], result["runs"], result["modes"]) == ("all.jxp", 3, ["exact"])
    assert calls_of_measure(jextant.report(home / "all.jxp", db=None)) == [27000]
    weights = {home / "app.jxp": 0.5, home / "fleet/east": 3}
    again = jextant.merge(home / "fleet", home / "again.jxp", weights=weights)
    assert again.output.read_bytes() == (home / "all.jxp").read_bytes()
    assert "Merged 2 runs from 2 files into all.jxp" in cli("merge fleet -o all.jxp").stdout
    assert not (home / "jextant.db").exists()


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("merge -o all.jxp", "no profile given"),
        ("merge --weight app.jxp -o all.jxp", "--weight app.jxp: expected a number"),
        ("merge --weight x:app.jxp -o all.jxp", "--weight x:app.jxp: expected a number"),
        ("merge --weight -1:app.jxp -o all.jxp", "app.jxp: its weight is -1"),
    ],
)
def test_bad_usage_of_merge(cli, home, line, message):
    (said,) = cli(line, code=2).stderr.splitlines()

    assert message in said
    assert not (home / "all.jxp").exists()


@pytest.mark.parametrize("profiles", ["fleet", "fleet/**/*.jxp"])
def test_every_command_takes_folders_and_globs(home, profiles):
    jar, given = home / "app.jar", home / profiles

    assert calls_of_measure(jextant.report(given, db=None)) == [12000]
    sites = jextant.analyze(jar, given, db=None).sites
    assert [each.calls for each in sites if each.site.method.name == "measure"] == [12000]
    (rewrite,) = jextant.specialize(jar, given, home / "out", db=None).rewrites
    assert rewrite.calls == 12000


@pytest.mark.parametrize("option", ["--against ", "--against="])
def test_against_takes_all_the_profiles_that_follow_it(cli, home, option):
    report = json.loads(cli(f"report other.jxp {option}app.jxp fleet/a.jxp --json").stdout)

    assert [method["method"] for method in report["methods"]] == ["main"]
    once = jextant.report(home / "app.jxp", db=None).virtual_calls
    assert report["against"]["virtual_calls"]["total"] == 2 * once
    assert report["against"]["virtual_calls"]["inside"] == 0


def test_the_text_of_a_report(cli, home):
    site = site_profile(500, 300, 200)
    site = replace(
        site,
        receivers=tuple(replace(receiver, target="Base") for receiver in site.receivers),
        contexts=tuple(CallingContext(None, Caller(METHOD, 1, n, n), f"C{n}", 9) for n in range(3)),
    )
    profile = Profile((), (MethodProfile(METHOD, 0, 1, (site,)),))
    write_runs(home / "made.jxp", [Run(1, "", 0, 0, False, profile, partial=True)])

    text = cli("report made.jxp --against made.jxp").stdout

    assert "Closed world: 1 method of 1 class in the application; 1 method of 1 class seen" in text
    assert "counts are estimates" in text
    assert "only part of a JVM's life" in text
    assert "100.00% of 1,000 virtual calls, 0.00% within the application" in text
    assert "C0 50%, C1 30%, C2 20%; 3 receivers, 1 target in Base" in text
    assert "one class for 100% of calls, in 3 contexts by caller" in text
    assert "from App.run:2: C2" in text
    assert "estimates" not in cli("report app.jxp").stdout
