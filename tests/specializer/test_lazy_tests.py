"""The class tests of the default plan: where they are fast, and that they load nothing."""

import re

import pytest

import jextant
from tests.support.jvm import run_java
from tests.support.programs import build, guards_in, train

# What the initializer does, and the test that an instance method of its class gets.
INITIALIZERS = {
    "Plain": ("", "lazy"),
    "Logging": ("static final Logger LOG = Logger.getLogger(Logging.class.getName());", "lazy"),
    "Tables": (
        """static final Pattern WORD = Pattern.compile("[a-z]+");
        static final Map<String, Integer> SIZES = sizes();
        static Map<String, Integer> sizes() { return new HashMap<>(Map.of("a", 1)); }""",
        "lazy",
    ),
    "Single": ("static final List<Single> ALL = List.of(new Single());", "lazy"),
    "Calling": ("static final boolean TRAINING = Case.isTraining();", "name"),
    "Making": ("static final Shape UNIT = new Shape.Line();", "name"),
    "Logged": ('static { Logger.getLogger("").log(Level.FINE, "", new Logged()); }', "name"),
    "Keyed": (
        "enum Kind { A } static final Map<Kind, String> ALL = new EnumMap<>(Kind.class);",
        "name",
    ),
    "Table extends HashMap<String, String>": (
        """static { Map<String, String> own = new Table(); own.put("a", "b"); }
        public String put(String key, String value) { Main.kept = this; return null; }""",
        "name",
    ),
    "Sink extends ConsoleHandler": ('static final Logger LOG = Logger.getLogger("");', "name"),
    "Hashed": (
        """static final Set<Hashed> ALL = new HashSet<>(List.of(new Hashed()));
        public int hashCode() { Main.kept = this; return 0; }""",
        "name",
    ),
}
HOST = "class {0} {{ {1} int measure(Shape shape) {{ return shape.area(); }} }}"
SOURCE = """import java.util.*; import java.util.logging.*; import java.util.regex.Pattern;
public class Main {
    static Object kept;
    Shape current;
    int onField(int n) { int s = 0; for (int i = 0; i < n; i++) s += current.area(); return s; }
    static int onValue(Shape[] one) {
        Shape shape = one[0];
        int sum = 0;
        for (int i = 0; i < 40; i++) sum += shape.area();
        return sum;
    }
    static int step(Shape shape) { return shape.area(); }
    static int outer(Shape s) { int n = 0; for (int i = 0; i < 40; i++) n += step(s); return n; }
    public static void main(String[] args) {
        Shape[] shapes = Case.isTraining() ? Shape.all() : new Shape[] {Case.load("Shape$Circle")};
        Main main = new Main();
        int sum = 0;
        for (int i = 0; i < 3000; i++) {
            Shape shape = main.current = shapes[i % shapes.length];
            sum += main.onField(40) + onValue(new Shape[] {shape}) + outer(shape) CALLS;
        }
        System.out.println(sum);
    }
}"""


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lazy")
    hosts = [HOST.format(name, text) for name, (text, _) in INITIALIZERS.items()]
    calls = "".join(f" + new {name.split()[0]}().measure(shape)" for name in INITIALIZERS)
    source = "\n".join([SOURCE.replace("CALLS", calls), *hosts])
    return train("Main", [build(source, folder)], folder)


@pytest.fixture(scope="module")
def result(program):
    return program.specialize(program.profile.with_name("out"))


def test_only_an_initializer_that_may_let_an_instance_out_rules_lazy_tests_out(result):
    guards = [each for each in guards_in(*result.files) if each["method"] == "measure"]
    found = {each["class"]: {arm["test"] for arm in each["arms"]} for each in guards}
    assert found == {name.split()[0]: {test} for name, (_, test) in INITIALIZERS.items()}


def test_the_same_classes_load(program, result, jdk):
    def loaded(jar):
        output = run_java("-Xlog:class+load", "-cp", jar, "Main", jdk=jdk).stdout
        return set(re.findall(r"\] ([\w.$]+) source", output))

    original = loaded(*program.jars)
    assert "Shape$Circle" in original and "Shape$Square" not in original
    assert loaded(*result.files) <= original


def test_a_loop_on_a_field_is_tested_in_its_first_iteration(result, tmp_path):
    (decision,) = [each for each in result.rewrites if each.site.method.name == "onField"]
    assert "first iteration" in decision.places[0].how
    guards = jextant.monitor(train("Main", result.files, tmp_path).profile, db=None).guards
    assert [(g.hits, g.misses) for g in guards if g.site.method.name == "onField"] == [(3000, 0)]


def test_a_callers_loop_is_versioned_for_a_callee_that_keeps_its_own_tests(result):
    (decision,) = [each for each in result.rewrites if each.site.method.name == "step"]
    assert {place.method.name for place in decision.places} >= {"step", "outer"}
    (change,) = [each for each in result.changes if each.method.name == "outer"]
    assert change.after.count("invokestatic Main.step(") == 4


def test_a_loop_learns_its_class_before_the_test(result):
    (change,) = [each for each in result.changes if each.method.name == "onValue"]
    assert change.after.index("$jextant$learn") < change.after.index("$jextant$state")


def test_c1_binds_a_call_that_keeps_its_instruction(program, tmp_path):
    (jar,) = program.specialize(tmp_path / "out", target="c1").files
    flags = ("-XX:+UnlockDiagnosticVMOptions", "-XX:+PrintInlining", "-XX:TieredStopAtLevel=1")
    only = ("-Xbatch", "-XX:CompileCommand=compileonly,Main::onValue", "-Dtraining=true")
    inlined = [
        set(re.findall(r"(Shape\$\w+)::area.* inline", run_java(*flags, *only, *cp, "Main").stdout))
        for cp in (("-cp", *program.jars), ("-cp", jar))
    ]
    assert inlined == [set(), {"Shape$Circle", "Shape$Square", "Shape$Line"}]
