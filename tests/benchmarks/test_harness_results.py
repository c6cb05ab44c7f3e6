import json

import pytest

from benchmarks.harness.processes import BenchmarkError
from benchmarks.harness.programs import PROGRAMS
from benchmarks.harness.results import Results
from jextant_specializer.compare.statistics import summarize


def test_a_program_whose_step_fails_drops_out_and_fails_the_run(tmp_path):
    def action(program):
        if program.name == "h2":
            raise BenchmarkError("java exited with 1\nthe details")
        return 7

    results = Results(tmp_path)
    done = results.for_each([PROGRAMS["h2"], PROGRAMS["ecj"]], "timing", action)
    assert done == {PROGRAMS["ecj"]: 7}
    assert not results.passed
    assert "- FAILED: h2: timing: java exited with 1\n" in (tmp_path / "results.md").read_text()


@pytest.mark.parametrize(("finished", "passed"), [(False, None), (True, True)])
def test_saved_results_hold_a_verdict_only_at_the_end(tmp_path, finished, passed):
    results = Results(tmp_path)
    results.add_table("Speed", ["Program", "Speedup"]).append(["h2", summarize([1.5])])
    results.save(finished=finished)
    document = json.loads((tmp_path / "results.json").read_text())
    page = (tmp_path / "results.md").read_text(encoding="utf-8")
    assert document["tables"][0]["rows"] == [["h2", {"mean": 1.5, "low": 0, "high": None}]]
    assert "| h2 | 1.50× |" in page
    assert (document["passed"], "Verdict" in page) == (passed, finished)
