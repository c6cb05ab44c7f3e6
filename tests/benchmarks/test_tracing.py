"""The tracing agent and the mixes, on copies that are written by hand."""

import pytest

from benchmarks.harness.processes import BenchmarkError
from benchmarks.tracing.comparing import Reference
from benchmarks.tracing.mixing import write_mixes
from benchmarks.tracing.traces import trace
from tests.support.jvm import javac, run_java
from tests.support.programs import entries
from tests.support.zips import write_zip

SOURCE = """
public class Main {
  static int n;
  private static int $jextant$state;
  static class Late {}
  static void take(int x) {}
  private static void $jextant$main$0() { n++; }
  public static void main(String[] args) throws Exception {
    for (int i = 0; i < 70_000; i++) take(i);
    BODY
  }
}
"""
ORIGINAL = "take(1); n++; Object late = Late.class;"


def launcher(body, folder):
    classes = javac({"Main.java": SOURCE.replace("BODY", body)}, folder / "classes")
    return lambda flags: run_java(*flags, "-cp", classes, "Main").stdout


@pytest.fixture(scope="module")
def reference(tmp_path_factory):
    return Reference(launcher(ORIGINAL, tmp_path_factory.mktemp("original")))


def test_added_members_are_no_events_but_the_accesses_in_a_clone_are(reference, tmp_path):
    copy = trace(launcher("$jextant$state++; take(1); $jextant$main$0();", tmp_path))
    assert (reference.faults(copy), copy.events("main")) == ({}, 70_004)


def test_the_first_different_event_is_found(reference, tmp_path):
    launch = launcher(ORIGINAL.replace("take(1)", "take(2)"), tmp_path)
    copy = trace(launch)
    assert reference.faults(copy) == {"main": "the entries or accesses differ in block 1"}
    lines = reference.explain(launch, copy, "main").splitlines()
    assert lines[-2:] == ["- enter Main.take(I)V, 1", "+ enter Main.take(I)V, 2"]


def test_a_class_may_not_load_one_event_earlier(reference, tmp_path):
    copy = trace(launcher("take(1); int old = n; Object late = Late.class; n = old;", tmp_path))
    assert reference.faults(copy)["main"].startswith("Main$Late loads after 70,003 events")


def test_an_original_that_does_not_repeat_itself_proves_nothing(tmp_path):
    launch = launcher("take(java.util.UUID.randomUUID().hashCode());", tmp_path)
    with pytest.raises(BenchmarkError, match="two runs of the original differ"):
        Reference(launch).faults(trace(launch))


def test_each_changed_class_is_specialized_in_one_of_two_mixes(tmp_path):
    before = dict.fromkeys(["A.class", "B.class", "C.class"], b"old")
    write_zip(tmp_path / "old.jar", before)
    write_zip(tmp_path / "new.jar", before | {"A.class": b"new", "B.class": b"new"})
    jars = [tmp_path / "old.jar"], [tmp_path / "new.jar"]
    mixes = write_mixes(*jars, lambda name: name == "A.class", tmp_path)
    assert [mix.specialized for mix in mixes] == [["B.class"], ["A.class"]]
    assert [entries(mix.jars[0]) for mix in mixes] == [
        before | {"B.class": b"new"},
        before | {"A.class": b"new"},
    ]
