"""A fast path that is right where it was planned must not break a class that runs elsewhere."""

import json

import pytest

import jextant
from jextant_bytecode.linking.jdk_classes import is_as_old_as
from tests.support.jvm import JDKS, class_path, java_command, javac, make_jar, run_java, run_python
from tests.support.programs import COMMON, jar_of, pack, train

SHARED = {file.name: file.read_text() for file in COMMON}
NEWEST, OLDEST = max(JDKS), min(JDKS)


def test_a_library_class_may_gain_the_interface(tmp_path, jdk):
    source = """public class Main { public static void main(String[] args) {
        Object thing = new lib.Thing();
        Case.heat(i -> thing instanceof Cloneable ? 1 : 0);
    } }"""
    sources = {"Main.java": source, "lib/Thing.java": "package lib; public class Thing {}"}
    old = pack(javac(SHARED | sources, tmp_path / "classes"), jar_of, tmp_path)
    upgrade = {"lib/Thing.java": "package lib; public class Thing implements Cloneable {}"}
    new = make_jar(javac(upgrade, tmp_path / "new"), tmp_path / "new.jar")

    result = without_the_library(old, tmp_path)

    assert [each.known for each in result.shortcuts] == [("lib.Thing",)]
    for library, total in ((old["lib"], 0), (new, 6000)):
        done = run_java("-cp", class_path(*result.files, library), "Main", jdk=jdk)
        assert int(done.stdout) == total


def without_the_library(jars, folder):
    profile = train("Main", list(jars.values()), folder).profile
    return jextant.specialize(
        jars["app"], profile, folder / "out", classpath=[jars["lib"]], db=None
    )


def test_a_library_constructor_may_let_an_instance_out(tmp_path, jdk):
    source = """public class Main extends lib.Base {
        static final Main FIRST = new Main();
        public int test(Object x) { return x instanceof Cloneable ? 1 : 0; }
        public static void main(String[] args) {
            int sum = 0;
            for (int i = 0; i < 6000; i++) sum += FIRST.test("text");
        }
    }"""
    base = "package lib; public abstract class Base { public abstract int test(Object x); %s }"
    sharing = """public Base() {
        Thread worker = new Thread(new Runnable() { public void run() { test("text"); } });
        worker.setDaemon(true);
        worker.start();
        try { worker.join(20_000); } catch (InterruptedException unexpected) {}
        System.out.print(worker.isAlive() ? "blocked" : "done");
    }"""
    sources = {"Main.java": source, "lib/Base.java": base % ""}
    old = pack(javac(sources, tmp_path / "classes"), jar_of, tmp_path)
    new = make_jar(javac({"lib/Base.java": base % sharing}, tmp_path / "new"), tmp_path / "new.jar")

    result = without_the_library(old, tmp_path)

    assert ["static fields" in each.reason for each in result.type_tests] == [True]
    assert run_java("-cp", class_path(*result.files, new), "Main", jdk=jdk).stdout == "done"


def test_the_old_verifier_loads_no_more_classes(tmp_path, jdk):
    sources = {
        "Main.java": """public class Main { public static void main(String[] args) {
            if (Boolean.getBoolean("training")) OptionalBase.train();
            System.out.print(Old.hello());
        } }
        class Old {
            static Object cast(OptionalBase x) { return (Cloneable) x; }
            static String hello() { return "hello"; }
        }
        class OptionalHeir extends OptionalBase implements Cloneable {}
        class OptionalBase {
            static void train() { for (int i = 0; i < 6000; i++) Old.cast(new OptionalHeir()); }
        }"""
    }
    classes = javac(sources, tmp_path / "classes", release=8)
    for file in classes.glob("*.class"):
        file.write_bytes(file.read_bytes()[:7] + bytes([49]) + file.read_bytes()[8:])
    jars = pack(classes, jar_of, tmp_path)

    result = train("Main", list(jars.values()), tmp_path).specialize(tmp_path / "out", stress=True)

    assert [each.known for each in result.type_tests] == [("OptionalHeir",)]
    assert run_java("-cp", result.output / "app.jar", "Main", jdk=jdk).stdout == "hello"


@pytest.mark.parametrize(
    ("name", "version", "expected"),
    [
        ("java/util/Map$Entry", 45, True),
        ("java/lang/Record", 52, False),
        ("java/lang/Record", 60, True),
        ("java/lang/Record", 100, True),
    ],
)
def test_the_age_of_a_class_of_the_jdk(name, version, expected):
    assert is_as_old_as(name, version) == expected


@pytest.mark.skipif(not OLDEST < 21 <= NEWEST, reason="needs JDKs on both sides of 21")
def test_the_program_may_run_on_an_older_jdk(tmp_path, monkeypatch):
    source = """import java.util.*;
    public class Main {
        static final boolean IS_NEW = Runtime.version().feature() >= 21;
        static Object first(Object x) {
            return IS_NEW ? ((SequencedCollection<?>) x).getFirst() : ((List<?>) x).get(0);
        }
        public static void main(String[] args) { System.out.print(first(List.of("first"))); }
    }"""
    (tmp_path / "Main.java").write_text(source)
    compiler = ("-m", "jdk.compiler/com.sun.tools.javac.Main", "-source", OLDEST, "-target", OLDEST)
    run_java(*compiler, "-d", tmp_path / "classes", tmp_path / "Main.java", jdk=JDKS[NEWEST])
    jar = make_jar(tmp_path / "classes", tmp_path / "app.jar")
    command = java_command("-cp", jar, "Main", jdk=JDKS[NEWEST])
    profile = jextant.record(command, tmp_path / "run.jxp", exact=True).profile
    monkeypatch.setenv("JAVA_HOME", str(JDKS[NEWEST]))
    script = """import json, sys, jextant
result = jextant.specialize(*sys.argv[1:], stress=True, db=None)
print(json.dumps({each.interface: each.known for each in result.type_tests}))"""

    known = json.loads(run_python(script, jar, profile, tmp_path / "out").stdout)

    assert known["java.util.SequencedCollection"]
    assert run_java("-cp", tmp_path / "out" / "app.jar", "Main", jdk=JDKS[OLDEST]).stdout == "first"


def test_a_module_may_export_the_interface_late(tmp_path, jdk):
    library = {
        "module-info.java": "module lib { exports lib; }",
        "lib/inner/Face.java": "package lib.inner; public interface Face {}",
        "lib/Door.java": """package lib; public class Door { public static void open(Module to) {
            Door.class.getModule().addExports("lib.inner", to);
        } }""",
    }
    source = """public class Main { public static void main(String[] args) {
        lib.Door.open(Main.class.getModule());
        int sum = 0;
        for (int i = 0; i < 6000; i++) sum += (Object) "text" instanceof lib.inner.Face ? 1 : 0;
        System.out.print(sum);
    } }"""
    jars = {"lib": make_jar(javac(library, tmp_path / "lib"), tmp_path / "lib.jar")}
    classes = javac({"Main.java": source}, tmp_path / "classes", "-cp", jars["lib"])
    jars["app"] = make_jar(classes, tmp_path / "app.jar")

    result = without_the_library(jars, tmp_path)

    assert [each.known for each in result.type_tests] == [("java.lang.String",)]
    modules = ("-p", jars["lib"], "--add-modules", "lib")
    assert run_java(*modules, "-cp", *result.files, "Main", jdk=jdk).stdout == "0"
