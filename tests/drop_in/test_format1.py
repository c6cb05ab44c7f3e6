"""A jar that jextant 0.1.0 specialized is still monitored, retraced and recognised."""

import json
import re
from pathlib import Path

import pytest

import jextant
from tests.agent.support import agent, run_profiled
from tests.monitoring.support import counts_of
from tests.support.jvm import DEFAULT_JDK, javac, make_jar, run_java
from tests.support.programs import entries
from tests.support.zips import write_zip

FOLDER = Path(__file__).parent / "format1"
JAR = FOLDER / "mill.jar"
LIST = "META-INF/jextant/guards.json"


def profiled(jar, folder):
    return run_profiled(folder, DEFAULT_JDK, "-cp", jar, "Mill", "late", loops="true")


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("original")
    return profiled(make_jar(javac(FOLDER, folder / "classes"), folder / JAR.name), folder)


@pytest.fixture(scope="module")
def copy(tmp_path_factory):
    return profiled(JAR, tmp_path_factory.mktemp("copy"))


def test_the_jar_has_each_rewrite():
    files = entries(JAR)
    listing = json.loads(files[LIST])
    methods = [method for each in listing["classes"] for method in each["methods"]]

    def having(key):
        return {method["method"] for method in methods if method[key]}

    assert listing["format"] == 1
    assert {guard["kind"] for guard in listing["guards"]} == {"guard", "region", "clone"}
    assert "cloned" in having("handovers")
    assert "straightToClones" in having("entries")
    assert "inlined" in having("inlined")
    assert b"jextant$knows$" in files["Mill.class"]


@pytest.mark.parametrize("mode", ["guards", "exact"])
def test_its_guards_are_counted(mode, tmp_path):
    profile = tmp_path / "run.jxp"
    done = run_java(agent(destfile=profile, mode=mode), "-cp", JAR, "Mill", "late")
    assert "jextant" not in done.stderr
    guards = jextant.monitor(profile, db=None).to_json()["guards"]
    spelt = {"Mill$Spelt": 1}
    assert {g["method"]: (g["kind"], g["hits"], g["missed_classes"]) for g in guards} == {
        "guard": ("guard", 3000, spelt),
        "region": ("region", 3000, spelt),
        "cloned": ("clone", 3001, spelt),
        "inlined": ("clone", 3000, {}),
    }


def test_its_profile_is_in_the_terms_of_the_original(original, copy):
    def type_tests(run):
        return {entry.method: entry.type_tests for entry in run.profile.methods if entry.type_tests}

    assert copy.stdout == original.stdout
    assert counts_of(copy.profile) == counts_of(original.profile)
    assert type_tests(copy) == type_tests(original) != {}


def test_its_traces_are_mended(original, copy):
    assert (original.stderr.count("Mill.cloned"), copy.stderr.count("Mill.cloned")) == (1, 2)
    assert jextant.retrace(JAR, copy.stderr).text == original.stderr


@pytest.mark.parametrize(
    ("dropped", "culprit"), [(None, "mill.jar"), (LIST, "Mill.class")], ids=["whole", "no list"]
)
def test_it_is_refused_as_an_input(dropped, culprit, tmp_path):
    files = {name: content for name, content in entries(JAR).items() if name != dropped}
    jar = write_zip(tmp_path / JAR.name, files)
    with pytest.raises(jextant.InputError, match=re.escape(f"{culprit}: is already specialized")):
        jextant.specialize(jar, (), tmp_path / "out", stress=True, db=None)
