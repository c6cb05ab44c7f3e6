"""The whole product on the benchmark programs. Maven fetches their libraries."""

import json
import os

import pytest

from benchmarks.harness.cli import main
from benchmarks.harness.jvms import choose_jvms
from benchmarks.harness.processes import BenchmarkError, run
from benchmarks.harness.programs import PROGRAMS, TRAINING_SEED, build, original_jars
from benchmarks.harness.workspace import JEXTANT, Workspace
from benchmarks.speed import rivals
from benchmarks.speed.checks import check_drop_in, listed_guards
from benchmarks.speed.targets import LARGE_CLASS_PATH, MEMORY_LIMIT
from tests.support.jvm import JDKS

pytestmark = pytest.mark.slow


def test_every_program_passes_its_checks(tmp_path):
    jdks = [f"--jdk={home}" for home in JDKS.values()]
    assert main(["speed", "--check-only", *jdks, "--output", str(tmp_path)]) == 0
    results = json.loads((tmp_path / "results.json").read_text())
    checked = {
        entry["program"]["name"]: [check["release"] for check in entry["checks"]]
        for entry in results["programs"]
    }
    assert checked == {name: list(JDKS) for name in PROGRAMS}
    traces = [check["drop_in"] for entry in results["programs"] for check in entry["checks"]]
    assert all(each["specialized"] and not each["not_compared"] for each in traces)
    assert results["together"]["input_bytes"] >= LARGE_CLASS_PATH
    assert results["together"]["cost"]["peak_bytes"] < MEMORY_LIMIT


def test_tracing_notices_the_inlining_of_whole_program(tmp_path):
    program, jvm = PROGRAMS["template"], choose_jvms([])[0]
    build([program])
    workspace = Workspace(tmp_path, flags=("--whole-program", "--stress"))
    workspace.train(program, jvm)
    workspace.specialize(program)
    with pytest.raises(BenchmarkError, match="entries or accesses differ"):
        check_drop_in(program, jvm, workspace)


@pytest.mark.parametrize("name", ["strategies", "interpreter", "template"])
def test_each_rival_of_a_kernel_prints_the_same(name, tmp_path):
    build([PROGRAMS[name]])
    paths, failures = rivals.prepare(PROGRAMS[name], tmp_path)
    assert (set(paths), failures) == ({rivals.LIMITS, rivals.PROGUARD, rivals.SOURCE}, {})


def test_optimize_writes_guarded_jars_for_h2(tmp_path, monkeypatch):
    h2 = PROGRAMS["h2"]
    build([h2])
    command = choose_jvms([])[0].command(h2, original_jars(h2), TRAINING_SEED, h2.iterations)
    monkeypatch.chdir(tmp_path)
    answer = json.loads(run([JEXTANT, "optimize", "-o", "out", "--json", "--", *command]).output)
    assert answer["comparison"]["outcome"] == "same"
    guards = listed_guards(tmp_path / "out" / jar.name for jar in original_jars(h2))
    assert any(guard["class"].startswith("org.h2.") for guard in guards)


def test_the_demo_guards_its_hot_call_and_runs_the_late_plugin(tmp_path, monkeypatch, pytestconfig):
    monkeypatch.setenv("PATH", str(JEXTANT.parent), prepend=os.pathsep)
    output = run([pytestconfig.rootpath / "examples/plugins/demo.sh", tmp_path]).output
    assert "loading the plug-in overlay.jar" in output
    (guard,) = listed_guards([tmp_path / "specialized" / "host.jar"])
    assert (guard["class"], guard["callee"]) == ("compositor.Layer", "blend")
