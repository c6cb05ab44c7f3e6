from collections import Counter

import pytest

import jextant
from jextant_specializer.remarks import Kind
from tests.support.jvm import run_java, run_python
from tests.support.programs import build, entries, guards_in, train

FLAGS = ("-XX:-OmitStackTraceInFastThrow", "-XX:TieredStopAtLevel=1", "-cp")
METHODS = "".join(f"static int m{n}(Shape s) {{ return s.area() * {n}; }}" for n in range(20))
CALLS = "".join(f"sum += m{n}(shape);" for n in range(20))
SOURCE = """public class Main {
    interface Op { int of(Pair p); }
    static class Pair { int a, b; Pair(int a, int b) { this.a = a; this.b = b; } }
    static class Sum implements Op { public int of(Pair p) { return p.a + p.b; } }
    static class Top implements Op { public int of(Pair p) { return Math.max(p.a, p.b); } }
    static final class Box { int get() { return 7; } }
    static int local(Op op, int n) { return op.of(new Pair(n, 2)); }
    static int passing(Op op) { return local(op, 1) + local(new Top(), 5) + new Box().get(); }
    METHODS
    public static void main(String[] args) {
        int sum = passing(new Sum()) + passing(p -> p.a * 100);
        for (Shape shape : Shape.all()) { CALLS }
        System.out.println(sum);
    } }""".replace("METHODS", METHODS).replace("CALLS", CALLS)


def stressed(jars, profiles, output):
    return jextant.specialize(jars, profiles, output, stress=True, whole_program=True, db=None)


@pytest.fixture(scope="module")
def jar(tmp_path_factory):
    return build(SOURCE, tmp_path_factory.mktemp("stress"))


def test_every_kind_of_rewrite_is_made_with_no_profile(jar, tmp_path, jdk):
    result = stressed(jar, (), tmp_path / "out")
    assert {each.kind for each in result.rewrites} == set(Kind)
    marks = (b"$jextant$state", b"$jextant$literal", b"$jextant$slot")
    assert all(mark in entries(*result.files)["Main.class"] for mark in marks)
    assert "name" in {arm["test"] for guard in guards_in(*result.files) for arm in guard["arms"]}
    notes = {note for each in result.rewrites for note in each.notes}
    assert {"the method that it calls is inlined"} < notes
    assert "the new Main$Pair is replaced by its fields" in notes
    assert (result.notices, result.budget, result.covered_share) == ((), None, 0)
    before, after = (run_java(*FLAGS, each, "Main", jdk=jdk) for each in (jar, *result.files))
    assert after.stdout == before.stdout != ""


def test_the_classes_that_the_profile_saw_are_tested_and_keep_their_counts(jar, tmp_path):
    result = stressed(jar, train("Main", [jar], tmp_path).profile, tmp_path / "out")
    (decision,) = [each for each in result.rewrites if each.site.method.name == "m3"]
    assert (decision.calls, decision.coverage) == (3, 1)
    assert Counter(calls for _, calls in decision.receivers) == {1: 3}


def test_the_safety_check_knows_what_a_linked_factory_returns(tmp_path):
    source = """public class Main {
        static Shape make(Shape from) { from.area(); return new Shape.Circle(); }
        static int use(Shape shape) { return shape.area(); }
        static int both() { return use(make(new Shape.Circle())); } }"""
    result = stressed(build(source, tmp_path), (), tmp_path / "out")
    places = [(p.method.name, p.how) for each in result.rewrites for p in each.places]
    assert places.count(("both", "the caller passes a new Shape$Circle")) == 2
    assert not result.faulty


def test_another_process_writes_the_same_bytes(jar, tmp_path):
    script = """import jextant, sys
jextant.specialize(sys.argv[1], (), sys.argv[2], stress=True, whole_program=True)"""
    run_python(script, jar, "other", cwd=tmp_path)
    (copy,) = stressed(jar, (), tmp_path / "out").files
    assert copy.read_bytes() == (tmp_path / "other" / jar.name).read_bytes()


@pytest.mark.slow
def test_a_method_stays_within_the_size_that_the_jit_compiles(tmp_path):
    calls = "sum += all[sum % 3].area();" * 400
    body = f"Shape[] all = Shape.all(); int sum = 0; {calls} System.out.println(sum);"
    jar = build(f"class Main {{ public static void main(String[] a) {{ {body} }} }}", tmp_path)
    result = stressed(jar, (), tmp_path / "out")
    assert result.rewrites and any("limit of 8000 bytes" in each.reason for each in result.skipped)
    assert run_java(*FLAGS, *result.files, "Main").stdout == run_java(*FLAGS, jar, "Main").stdout
