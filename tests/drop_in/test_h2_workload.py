"""`jextant optimize` on a real program, whose result then runs under OpenTelemetry's agent."""

import json

import pytest

from benchmarks.harness.jvms import choose_jvms
from benchmarks.harness.processes import run
from benchmarks.harness.programs import PROGRAMS, TRAINING_SEED, build, original_jars
from benchmarks.harness.workspace import JEXTANT
from benchmarks.speed.checks import listed_guards
from tests.drop_in.launches import offline_opentelemetry

pytestmark = pytest.mark.slow


def test_the_guarded_jars_give_the_same_output_and_spans(stage, tmp_path, monkeypatch):
    h2, jvm = PROGRAMS["h2"], choose_jvms([])[0]
    build([h2])
    originals = original_jars(h2)
    copies = [tmp_path / "out" / jar.name for jar in originals]

    def command(jars, *flags):
        return jvm.command(h2, jars, TRAINING_SEED, h2.iterations, flags)

    monkeypatch.chdir(tmp_path)
    optimize = [JEXTANT, "optimize", "-o", "out", "--runs", "1", "--json", "--"]
    answer = json.loads(run([*optimize, *command(originals)]).output)
    assert answer["comparison"]["outcome"] == "same"
    assert any(guard["class"].startswith("org.h2.") for guard in listed_guards(copies))

    flags = offline_opentelemetry(stage, "jdbc")
    original, copy = (run(command(jars, *flags)).output for jars in (originals, copies))
    assert original.startswith(f"h2 {TRAINING_SEED} ") and "\nspan SELECT" in original
    assert copy == original
