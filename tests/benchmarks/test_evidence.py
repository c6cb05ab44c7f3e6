"""The checks of correctness in docs/benchmarks.md must be able to fail."""

import pytest

from benchmarks.harness.jvms import choose_jvms
from benchmarks.linking import LinkCheck
from benchmarks.suites import Ending, judge
from tests.support.jvm import javac, make_jar
from tests.support.programs import entries
from tests.support.zips import write_zip

PASSED, FAILED = Ending("SUCCESSFUL", ""), Ending("FAILED Error", "why")


def test_results_are_compared_test_by_test():
    before = dict.fromkeys(["same", "broken", "lost", "flaky"], PASSED) | {"bad": FAILED}
    after = before | dict.fromkeys(["broken", "flaky"], FAILED)
    del after["lost"]
    verdict = judge([before, before | {"flaky": FAILED}], [after])
    assert verdict.different == {
        "broken": "SUCCESSFUL became FAILED Error why",
        "lost": "SUCCESSFUL became NOT RUN",
    }
    assert list(verdict.unsteady) == ["flaky"]


@pytest.mark.slow
def test_a_class_that_does_not_verify_and_a_reference_that_does_not_link_are_faults(tmp_path):
    def jar(name, source):
        return make_jar(javac({"All.java": source}, tmp_path / name), tmp_path / f"{name}.jar")

    old = jar("old", "class A { private int n; } class B {} class C {} class D {}")
    new = jar(
        "new",
        """class A { int n; } class B { int of(A a) { return a.n; } }
        class C { A of(D d) { return d; } } class D extends A {}""",
    )
    changed = {name: entries(new)[name] for name in ("B.class", "C.class")}
    write_zip(tmp_path / "mixed.jar", entries(old) | changed)
    found = LinkCheck(choose_jvms([])[:1], tmp_path).of(old, tmp_path / "mixed.jar", ())
    assert (found.classes, found.linked, found.resolved) == (4, 4, 0)
    assert ["VerifyError" in found.faults[0], "IllegalAccess" in found.faults[1]] == [True] * 2
