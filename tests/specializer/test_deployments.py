"""Links and inlined code stay right where the classes that load are not all those of the run."""

import shutil

import jextant
from tests.support.jvm import class_path, javac, make_jar, run_java
from tests.support.programs import pack, train

WHOLE = {"whole_program": True}
LIBRARY = {
    "lib/Op.java": "package lib; public interface Op { int f(int x); }",
    "lib/Twice.java": """package lib;
        public class Twice { public static int of(Op op, int x) { return op.f(x) + op.f(-x); } }""",
}
CALLER = """public class Main { public static void main(String[] args) {
    int sum = 0;
    for (int i = 0; i < 6000; i++)
        sum += lib.Twice.of(x -> 1, i) + lib.Twice.of(x -> 2, i) + lib.Twice.of(x -> 3, i);
    System.out.println(sum);
} }"""


def output(*jars):
    return run_java("-cp", class_path(*jars), "Main").stdout


def test_no_call_goes_to_a_clone_that_another_copy_of_its_class_lacks(tmp_path):
    classes = javac(LIBRARY | {"Main.java": CALLER}, tmp_path / "classes")
    jars = pack(classes, lambda name: "lib" if name.startswith("lib/") else "app", tmp_path)
    provided = shutil.copy(jars["lib"], tmp_path / "provided.jar")
    own = train("Main", jars.values(), tmp_path).profile.rename(tmp_path / "own.jxp")
    other = train("Main", [provided, *jars.values()], tmp_path).profile

    def specialized(name, profile, *more, **options):
        inputs = [*jars.values(), *more]
        return jextant.specialize(inputs, profile, tmp_path / name, db=None, **options, **WHOLE)

    assert [each.guarded for each in specialized("alone", own).rewrites] == [False, False]
    for result in (
        specialized("twice", own, provided),
        specialized("named", own, classpath=provided),
        specialized("seen", other),
    ):
        assert [each.guarded for each in result.rewrites] == [True, True]
        assert output(provided, *result.files) == "72000\n"


def test_a_superclass_in_a_library_may_gain_a_method_that_beats_a_default(tmp_path):
    main = """public class Main {
        sealed interface Sized { default int size() { return 0; } }
        static final class A extends lib.Node implements Sized {}
        static final class B extends lib.Node implements Sized {}
        static final class C extends lib.Node implements Sized {}
        public static void main(String[] args) {
            Sized[] all = {new A(), new B(), new C()};
            int sum = 0;
            for (int i = 0; i < 6000; i++) sum += all[i % 3].size();
            System.out.println(sum);
        } }"""
    node = "package lib; public abstract class Node { %s }"
    classes = javac({"Main.java": main, "lib/Node.java": node % ""}, tmp_path / "classes")
    jars = pack(classes, lambda name: "lib" if name.startswith("lib/") else "app", tmp_path)
    later = javac({"lib/Node.java": node % "public int size() { return 1; }"}, tmp_path / "later")
    profile = train("Main", jars.values(), tmp_path).profile
    result = jextant.specialize(
        jars["app"], profile, tmp_path / "out", classpath=jars["lib"], db=None, **WHOLE
    )
    assert [each.kind for each in result.rewrites] == ["guard"]
    assert output(*result.files, later) == "6000\n"


def test_a_final_class_may_override_on_a_later_release(tmp_path, jdk):
    body = "int s = 0; for (int i = 0; i < (x & 3); i++) s += i * 3 + x / 2 - (x >> 3) + (x ^ 5);"
    main = f"""public class Main {{ public static void main(String[] args) {{
        Sub sub = new Sub(); Same same = new Same();
        int sum = 0;
        for (int i = 0; i < 6000; i++) sum += sub.m(i) + same.m(i);
        System.out.println(sum); }} }}
        class Base {{ int m(int x) {{ {body} return s * s + x; }} }}
        final class Sub extends Base {{}} final class Same extends Base {{}}"""
    classes = javac({"Main.java": main}, tmp_path / "classes")
    later = {"Sub.java": "final class Sub extends Base { int m(int x) { return 1; } }"}
    shutil.copytree(
        javac(later, tmp_path / "later", "-cp", classes), classes / "META-INF/versions/21"
    )
    jar = make_jar(classes, tmp_path / "app.jar", {"Multi-Release": "true"})
    result = train("Main", [jar], tmp_path).specialize(tmp_path / "out", target="c1", **WHOLE)
    assert [(each.kind, each.site.index) for each in result.rewrites] == [("direct", 3)]
    before, after = (run_java("-cp", each, "Main", jdk=jdk) for each in (jar, *result.files))
    assert after.stdout == before.stdout


def test_an_unguarded_call_on_null_does_not_look_for_its_class(tmp_path):
    main = """public class Main {
        static Runnable make() {
            try { return new Fast(); } catch (NoClassDefFoundError absent) { return null; }
        }
        public static void main(String[] args) {
            int nulls = 0;
            for (int i = 0; i < 3000; i++)
                try { make().run(); } catch (NullPointerException none) { nulls++; }
            System.out.println(nulls);
        } }
        class Fast implements Runnable { public void run() { Thread.onSpinWait(); } }"""
    classes = javac({"Main.java": main}, tmp_path / "classes")
    result = train("Main", [classes], tmp_path).specialize(tmp_path / "out", **WHOLE)
    assert [each.kind for each in result.rewrites] == ["direct"]
    (result.files[0] / "Fast.class").unlink()
    assert output(*result.files) == "3000\n"


def test_a_nest_may_have_other_members_on_a_later_release(tmp_path, jdk):
    outer = """public class Outer {
        static final class Cell { private int held = 2; int get() { return held; } }
        static class Reader { static int read() { return new Cell().get(); } } }"""
    main = """public class Main { public static void main(String[] args) {
        int sum = 0;
        for (int i = 0; i < 6000; i++) sum += Outer.Reader.read();
        System.out.println(sum); } }"""
    classes = javac({"Outer.java": outer, "Main.java": main}, tmp_path / "classes")
    later = javac({"Outer.java": "public class Outer {}"}, tmp_path / "later")
    shutil.copytree(later, classes / "META-INF/versions/21")
    jar = make_jar(classes, tmp_path / "app.jar", {"Multi-Release": "true"})
    result = train("Main", [jar], tmp_path).specialize(tmp_path / "out", stress=True, **WHOLE)
    assert run_java("-cp", *result.files, "Main", jdk=jdk).stdout == "12000\n"
