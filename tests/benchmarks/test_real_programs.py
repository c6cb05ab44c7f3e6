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
from tests.support.jvm import JDKS

pytestmark = pytest.mark.slow


def test_every_program_passes_its_checks(tmp_path):
    jdks = [f"--jdk={home}" for home in JDKS.values()]
    assert main(["speed", "--check-only", *jdks, "--output", str(tmp_path)]) == 0
    results = json.loads((tmp_path / "results.json").read_text())
    tables = {table["title"]: table["rows"] for table in results["tables"]}
    for release in JDKS:
        traces = tables[f"Same trace and any mix on JDK {release}"]
        assert [name for name, *_ in traces] == list(PROGRAMS)
        assert all(specialized and not elsewhere for *_, elsewhere, specialized in traces)
    assert "as one class path took" in (tmp_path / "results.md").read_text(encoding="utf-8")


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
    program, jvm = PROGRAMS[name], choose_jvms([])[0]
    build([program])
    paths = rivals.prepare(program, tmp_path)
    assert set(paths) == {rivals.LIMITS, rivals.PROGUARD, rivals.SOURCE}
    outputs = {run(jvm.command(program, jars, TRAINING_SEED, 2)).output for jars in paths.values()}
    assert outputs == {run(jvm.original(program, 2, TRAINING_SEED)).output}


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
