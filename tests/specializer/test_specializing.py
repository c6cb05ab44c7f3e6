import os
import subprocess

import pytest

import jextant
from jextant import record
from jextant.cli.optimizer_summaries import of_explanation
from jextant_bytecode.classpath import open_class_path
from tests.support.jvm import DEFAULT_JDK, class_path, java_command, javac, make_jar, run_java
from tests.support.programs import CASES, build, entries, guards_in, pack, train

SOURCE = """
public class Main {
    static int one(Shape shape) { return shape.area(); }
    static int many(Shape shape) { return shape.area() + shape.area() + shape.area(); }
    public static void main(String[] args) {
        Shape[] shapes = Shape.all();
        int sum = 0;
        for (int i = 0; i < 6000; i++) sum += one(shapes[i % 3]) + many(shapes[i % 3]);
        System.out.println(sum);
    }
}
"""
LISTING = "META-INF/jextant/guards.json"


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    folder = tmp_path_factory.mktemp("program")
    return train("Main", [build(SOURCE, folder, release=8)], folder)


def kinds(result):
    return {(each.site.method.name, each.kind) for each in result.rewrites}


def changed(before, after):
    old, new = entries(before), entries(after)
    return {name for name in old | new if old.get(name) != new.get(name)}


def test_only_rewritten_classes_change_and_runs_repeat_exactly(program, tmp_path):
    (first,), (second,) = (program.specialize(tmp_path / name).files for name in "ab")
    assert changed(program.jars[0], first) == {"Main.class", LISTING}
    assert first.read_bytes() == second.read_bytes()


def test_the_guards_take_all_the_calls(program, tmp_path):
    (jar,) = program.specialize(tmp_path / "out").files
    guards = jextant.monitor(train("Main", [jar], tmp_path).profile, db=None).guards
    assert len(guards_in(jar)) == 4
    assert sorted((g.site.method.name, g.hits, g.misses) for g in guards) == [
        ("many", 6000, 0),
        ("one", 6000, 0),
    ]


def test_each_lambda_learns_an_arm_of_its_own(tmp_path, jdk):
    source = SOURCE.replace("Shape.all()", "{() -> 1, () -> 2, () -> args.length}")
    (jar,) = train("Main", [build(source, tmp_path)], tmp_path).specialize(tmp_path / "out").files
    command = java_command("-cp", jar, "Main", jdk=jdk)
    record(command, tmp_path / "after.jxp", exact=True)
    guards = jextant.monitor(tmp_path / "after.jxp", db=None).guards
    assert [(g.hits, g.misses) for g in guards if g.site.method.name == "one"] == [(6000, 0)]


def test_explain_shows_a_test_that_went_to_the_caller(tmp_path):
    source = """public class Main {
        public static int one(Shape shape) { return shape.area(); }
        static int loop(Shape s) { int n = 0; while (n < 30) n += 1 + one(s); return n; }
        public static void main(String[] args) {
            Shape[] shapes = Shape.all();
            Case.heat(i -> loop(shapes[i % 3]));
        } }"""
    db = tmp_path / "plan.db"
    program = train("Main", [build(source, tmp_path)], tmp_path)
    program.specialize(tmp_path / "out", whole_program=True, db=db)
    explanation = jextant.explain("Main.one", db=db)
    (decision,) = explanation.decisions
    (place,) = decision.places
    assert (place.method.name, place.line, place.covers) == ("loop", 3, (decision.site,))
    assert decision.state == "conditional" and "Main.one" in decision.boundary[0]
    assert [change.method.name for change in explanation.changes] == ["one", "loop"]
    text = "\n".join(of_explanation(explanation))
    assert "In Main.loop, line 3: tested at the method's entry" in text
    assert decision.boundary[0] in text


def test_clones_can_be_switched_off(program, tmp_path):
    assert kinds(program.specialize(tmp_path / "a")) == {("one", "guard"), ("many", "clone")}
    result = program.specialize(tmp_path / "b", clones=False)
    assert kinds(result) == {("one", "guard"), ("many", "region")}


def test_c1_gets_bound_calls_only(program, tmp_path):
    c1 = {"target": "c1", "whole_program": True}
    jars = pack(program.jars[0].parent / "classes", lambda name: name[:4], tmp_path).values()
    apart = jextant.specialize(jars, program.profile, tmp_path / "a", db=None, **c1)
    assert not apart.rewrites
    assert kinds(jextant.specialize(jars, program.profile, tmp_path / "b", db=None))
    assert kinds(program.specialize(tmp_path / "c", **c1))


def test_for_c2_a_megamorphic_call_is_hot_with_a_fifth_of_the_share(tmp_path):
    source = """public class Main {
        static int mixed(Shape shape) { return shape.area(); }
        static int rare(Shape shape) { return shape.area(); }
        static int alike(Shape shape) { return shape.area(); }
        public static void main(String[] args) {
            Shape[] shapes = Shape.all();
            for (int i = 0; i < 10_000_000; i++) shapes[0].area();
            for (int i = 0; i < 2400; i++) { mixed(shapes[i % 3]); alike(shapes[0]); }
            for (int i = 0; i < 1800; i++) rare(shapes[i % 3]);
        } }"""
    program = train("Main", [build(source, tmp_path)], tmp_path)
    result = program.specialize(tmp_path / "c2")
    assert kinds(result) == {("mixed", "guard")}
    cold = {each.site.method.name: each.reason for each in result.decisions if not each.hot}
    assert "takes 2,001 calls" in cold["rare"] and "takes 10,007 calls" in cold["alike"]
    assert not program.specialize(tmp_path / "c1", target="c1").rewrites
    (tmp_path / "t.json").write_text('{"version": 1, "hot_share": 0.002}')
    result = program.specialize(tmp_path / "tuned", tuning=tmp_path / "t.json")
    (mixed,) = (each for each in result.decisions if each.site.method.name == "mixed")
    assert not result.rewrites and "takes 4,003 calls" in mixed.reason


def test_a_changed_method_loses_its_profile_and_the_others_keep_theirs(program, tmp_path):
    jar = build(SOURCE.replace("{ return shape.area(); }", "{ return -shape.area(); }"), tmp_path)
    result = jextant.specialize(jar, program.profile, tmp_path / "out", db=None)
    assert kinds(result) == {("many", "clone")}
    assert ["has changed" in each.reason for each in result.skipped] == [True]
    assert result.profile_match == pytest.approx(1 - 12000 / 60000, abs=0.001)
    assert "80% of the profile" in result.notices[0]


@pytest.mark.parametrize("version", [46, 49, 50])
def test_old_class_files_keep_their_version(program, tmp_path, jdk, version):
    source = SOURCE.replace(
        "Shape.all()", "{new Shape.Line(), new Shape.Circle(), new Shape.Square()}"
    )
    build(source, tmp_path, release=8)
    file = tmp_path / "classes" / "Main.class"
    file.write_bytes(file.read_bytes()[:7] + bytes([version]) + file.read_bytes()[8:])
    result = train("Main", [file.parent], tmp_path).specialize(tmp_path / "out")
    assert kinds(result) == {("one", "guard"), ("many", "clone")}
    assert (tmp_path / "out/classes/Main.class").read_bytes()[7] == version
    assert run_java("-cp", tmp_path / "out/classes", "Main", jdk=jdk).stdout == "56000\n"


def test_a_class_that_cannot_be_verified_is_left_and_reported(tmp_path):
    source = SOURCE.replace("{ return shape.area(); }", "{ use(new Gone()); return shape.area(); }")
    source = source.replace("public static void", "static void use(Thread t) {} public static void")
    build(source + "class Gone extends Thread {}", tmp_path)
    jars = pack(tmp_path / "classes", lambda name: "lib" if "Gone" in name else "app", tmp_path)
    profile = train("Main", jars.values(), tmp_path).profile
    result = jextant.specialize(jars["app"], profile, tmp_path / "a", db=None)
    assert not result.rewrites
    assert changed(jars["app"], result.files[0]) == {LISTING}
    assert {"does not verify" in each.reason for each in result.skipped} == {True}
    assert "Main is left as it was" in result.notices[0] and "Gone not found" in result.notices[0]
    whole = jextant.specialize(jars["app"], profile, tmp_path / "b", classpath=jars["lib"], db=None)
    assert whole.rewrites and not whole.notices


def near_the_inlining_limit(folder, filler, eagerness):
    """The sizes of a method before and after, and the decision on its one call."""
    padding = "n++; " * (filler - 18) + "n += n * n * n; " * 6
    body = f"{{ int n = 0; {padding} return n + shape.area(); }}"
    jar = build(SOURCE.replace("{ return shape.area(); }", body, 1), folder)
    tuning = folder / "tuning.json"
    tuning.write_text(f'{{"version": 1, "copies": false, "eagerness": {eagerness}}}')
    result = train("Main", [jar], folder).specialize(folder / "out", tuning=tuning)
    sizes = []
    for each in (jar, *result.files):
        with open_class_path([each]) as classes:
            sizes.append(classes["Main"].methods["one", "(LShape;)I"].code_size)
    (decision,) = [each for each in result.decisions if each.site.method.name == "one"]
    return *sizes, decision


@pytest.mark.parametrize("filler", [96, 100, 104, 106])
def test_a_method_stays_within_the_inlining_limit_for_a_small_gain(tmp_path, filler):
    before, after, decision = near_the_inlining_limit(tmp_path, filler, eagerness=0.4)
    assert 280 < before <= after <= 325
    assert len(decision.tested) < 3
    assert decision.kind or "325 bytes" in decision.reason


def test_a_method_passes_the_inlining_limit_if_its_tests_gain_more(tmp_path):
    before, after, decision = near_the_inlining_limit(tmp_path, 104, eagerness=1)
    assert before <= 325 < after
    assert len(decision.tested) == 3


def test_a_signed_jar_is_copied_unless_its_signature_may_go(program, tmp_path):
    jar = tmp_path / "app.jar"
    jar.write_bytes(program.jars[0].read_bytes())
    store = ["-keystore", tmp_path / "keys", "-storepass", "secret"]
    for tool, *arguments in (
        ["keytool", "-genkeypair", "-keyalg", "EC", "-alias", "a", "-dname", "CN=a", *store],
        ["jarsigner", *store, jar, "a"],
    ):
        command = [DEFAULT_JDK / "bin" / tool, "-J-Xmx128m", *arguments]
        subprocess.run(command, check=True, capture_output=True, timeout=120)
    kept = jextant.specialize(jar, program.profile, tmp_path / "a", db=None)
    assert kept.files[0].read_bytes() == jar.read_bytes()
    assert "--strip-signatures" in kept.notices[0]
    result = jextant.specialize(
        jar, program.profile, tmp_path / "b", strip_signatures=True, db=None
    )
    assert result.rewrites
    assert run_java("-cp", result.files[0], "Main").stdout == "56000\n"


def test_guards_link_across_named_modules(tmp_path, jdk):
    library = (CASES / "Library/lib/Tasks.java").read_text()
    main = """package app; public class Main {
        static class A implements lib.Tasks.Task { public int run() { return 1; } }
        static class B extends A {} static class C extends A {}
        public static void main(String[] args) {
            lib.Tasks.Task[] tasks = {new A(), new B(), new C()};
            int sum = 0;
            for (int i = 0; i < 6000; i++) sum += lib.Tasks.run(tasks[i % 3]) + tasks[i % 3].run();
            System.out.println(sum);
        } }"""
    sources = {"lib/Tasks.java": library, "module-info.java": "module lib { exports lib; }"}
    lib = make_jar(javac(sources, tmp_path / "lib"), tmp_path / "lib.jar")
    sources = {"app/Main.java": main, "module-info.java": "module app { requires lib; }"}
    app = make_jar(javac(sources, tmp_path / "app", "-p", lib), tmp_path / "app.jar")
    command = java_command("-p", f"{app}{os.pathsep}{lib}", "-m", "app/app.Main", jdk=jdk)
    result = jextant.optimize(command, tmp_path / "out", runs=1, db=None)
    assert kinds(result.specialization) == {("run", "guard"), ("main", "guard")}
    assert run_java("-p", tmp_path / "out", "-m", "app/app.Main", jdk=jdk).stdout == "12000\n"


def test_in_a_recursion_only_the_leaves_are_tested(tmp_path):
    source = """public class Main {
        record Sum(Shape[] parts) implements Shape {
            public int area() { int n = 0; for (Shape part : parts) n += part.area(); return n; }
        }
        public static void main(String[] args) {
            Shape inner = new Sum(Shape.all());
            Shape root = new Sum(new Shape[] {inner, new Shape.Circle(), new Shape.Square()});
            Case.heat(i -> root.area());
        } }"""
    result = train("Main", [build(source, tmp_path)], tmp_path).specialize(tmp_path / "out")
    assert [set(each.tested) for each in result.rewrites] == [
        {"Shape$Circle", "Shape$Square", "Shape$Line"}
    ]


def test_a_bound_class_may_be_shadowed_by_one_that_is_not_accessible(tmp_path, jdk):
    shapes = "package p; public class All { public static Shape[] get() { return %s; } }"
    sources = {
        "p/Shape.java": "package p; public interface Shape { int area(); }",
        "p/All.java": shapes % "new Shape[] {new A(), new A() {}, new A() {}}",
        "p/A.java": "package p; public class A implements Shape {public int area() {return 1;}}",
        "Main.java": "import p.*;" + SOURCE.replace("Shape.all()", "All.get()"),
    }
    program = train("Main", [javac(sources, tmp_path / "app")], tmp_path)
    result = program.specialize(tmp_path / "out", loads=True)
    assert "checkcast p/A" in result.changes[0].after
    hidden = {"p/A.java": sources["p/A.java"].replace("public class", "class").replace("1", "2")}
    patch = javac(hidden, tmp_path / "patch", "-cp", tmp_path / "app")
    assert run_java("-cp", class_path(patch, *result.files), "Main", jdk=jdk).stdout == "48000\n"


def test_only_a_whole_program_may_load_a_class_before_it_asks(tmp_path, jdk):
    early = "if (args.length > 0) { one(Case.load(args[0])); return; } Shape[] shapes ="
    source = SOURCE.replace("public class", "public interface").replace("Shape[] shapes =", early)
    program = train("Main", [build(source, tmp_path)], tmp_path)
    for whole, preload in ((False, True), (True, False), (True, True)):
        result = program.specialize(tmp_path / "out", whole_program=whole, preload=preload)
        assert "one" in {each.site.method.name for each in result.rewrites}
        command = ("-Xlog:class+load", "-cp", *result.files, "Main", "Shape$Square")
        assert ("Shape$Circle" in run_java(*command, jdk=jdk).stdout) == (whole and preload)
        assert run_java("-cp", *result.files, "Main", jdk=jdk).stdout == "56000\n"


def test_a_superclass_may_be_serializable_on_a_later_release_only(tmp_path, jdk):
    show = "Object streamed = java.io.ObjectStreamClass.lookup(Main.class); System.out.println("
    source = SOURCE.replace("class Main", "class Main extends Base")
    source = source.replace("System.out.println(sum", show + "streamed")
    build(source + "class Base {}", tmp_path)
    later = {"Base.java": "class Base implements java.io.Serializable {}"}
    versioned = tmp_path / "classes/META-INF/versions/17"
    versioned.parent.mkdir(parents=True)
    javac(later, tmp_path / "later").rename(versioned)
    jar = make_jar(tmp_path / "classes", tmp_path / "app.jar", {"Multi-Release": "true"})
    result = train("Main", [jar], tmp_path).specialize(tmp_path / "out")
    assert result.rewrites
    original = run_java("-cp", jar, "Main", jdk=jdk).stdout
    assert "serialVersionUID" in original
    assert run_java("-cp", *result.files, "Main", jdk=jdk).stdout == original
