"""A profile is recorded once, and then laid over programs that javac has built from edited text."""

import pytest

import jextant
from jextant_analysis.matching import match_profiles
from jextant_bytecode.classpath import open_class_path
from tests.profiler.profiles import GUARDS_MODE, write_profile
from tests.support.jvm import run_java
from tests.support.programs import build, train

SOURCE = """import java.util.function.*;
public class Main {
    /*first*/
    static int measure(Shape shape) { return shape.area(); }
    static int twins(Shape[] shapes) {
        /*twins*/
        ToIntFunction<Shape> all = s -> s.area();
        ToIntFunction<Shape> one = s -> s.area();
        IntSupplier outer = () -> ((IntSupplier) () -> shapes[1].area()).getAsInt();
        int sum = outer.getAsInt();
        for (int i = 0; i < 6000; i++) sum += all.applyAsInt(shapes[i % 3]);
        for (int i = 0; i < 500; i++) sum += one.applyAsInt(shapes[0]);
        return sum;
    }
    static Shape[] anonymous(Shape inner) {
        /*anonymous*/
        return new Shape[] {
            new Shape() { public int area() { return inner.area() + 1; } },
            new Shape() { public int area() {
                return new Shape() { public int area() { return inner.area() * 2; } }.area();
            } },
            inner,
        };
    }
    static int rank(Thread.State state) {
        switch (state) { case NEW: return 1; default: return 0; }
    }
    public static void main(String[] args) {
        Shape[] shapes = anonymous(Shape.all()[0]);
        int sum = twins(Shape.all()) + rank(Thread.State.NEW);
        for (int i = 0; i < 9000; i++) sum += measure(shapes[i % 6 < 3 ? 0 : i % 6 < 5 ? 1 : 2]);
        System.out.println(sum);
    }
}
"""
NEW_LAMBDA = "IntSupplier added = () -> 7;"
NEW_CLASS = "Shape extra = new Shape() { public int area() { return 7; } };"


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first-build")
    return train("Main", [build(SOURCE, folder)], folder)


def rebuild(folder, **edits):
    source = SOURCE
    for place, text in edits.items():
        source = source.replace(f"/*{place}*/", text)
    return build(source, folder)


def match(jar, program):
    """The share that matches, and the profile of each unchanged method."""
    with open_class_path([jar]) as classes:
        matched = match_profiles(classes, [program.profile])
    return matched.share, {str(info.id): entry for info, entry in matched.unchanged.items()}


def receivers(entry):
    return {receiver.name: receiver.calls for receiver in entry.sites[0].receivers}


def lambda_calls(unchanged):
    return sorted(entry.calls for name, entry in unchanged.items() if ".lambda$" in name)


def test_renumbered_code_keeps_all_of_its_profile(program, tmp_path):
    jar = rebuild(tmp_path, first=f"static void added() {{\n{NEW_LAMBDA}\n{NEW_CLASS}\n}}")

    share, unchanged = match(jar, program)

    assert share == 1
    assert "Main$1.area" not in unchanged
    assert unchanged["Main$3$1.area"].calls == 3000
    assert receivers(unchanged["Main.measure"]) == {
        "Main$2": 4500,
        "Main$3": 3000,
        "Shape$Circle": 1500,
    }
    # The twins have the same code, and one has taken the other's name.
    assert [unchanged[f"Main.lambda$twins${number}"].calls for number in (1, 2)] == [6000, 500]
    assert unchanged["Main.measure"].sites[0].site.line == 7


def test_the_specializer_guards_the_classes_under_their_new_names(program, tmp_path):
    jar = rebuild(tmp_path, first=f"static void added() {{ {NEW_LAMBDA} {NEW_CLASS} }}")

    result = jextant.specialize(jar, program.profile, tmp_path / "out", db=None)

    tested = {decision.site.method.name: decision.tested for decision in result.rewrites}
    assert tested["measure"][:2] == ("Main$2", "Main$3")
    assert "lambda$twins$1" in tested
    assert (result.profile_match, result.notices) == (1, ())
    assert run_java("-cp", result.files[0], "Main").stdout == run_java("-cp", jar, "Main").stdout


def test_in_a_changed_method_lambdas_are_known_by_their_code_and_twins_by_nothing(
    program, tmp_path
):
    _, before = match(program.jars[0], program)
    _, after = match(rebuild(tmp_path, twins=NEW_LAMBDA), program)

    assert lambda_calls(before) == [1, 1, 500, 6000]
    assert lambda_calls(after) == [1, 1]
    assert "Main.twins" not in after


def test_in_a_changed_method_anonymous_classes_are_known_by_their_code(program, tmp_path):
    _, unchanged = match(rebuild(tmp_path, anonymous=NEW_CLASS), program)

    assert [unchanged[f"Main${name}.area"].calls for name in ("2", "3", "3$1")] == [
        4500,
        3000,
        3000,
    ]
    assert "Main$1.<init>" not in unchanged


def test_a_class_that_has_two_heirs_is_lost_and_not_guessed(program, tmp_path):
    twin = "Shape twin = new Shape() { public int area() { return inner.area() + 1; } };"

    share, unchanged = match(rebuild(tmp_path, anonymous=twin), program)

    assert receivers(unchanged["Main.measure"]) == {"Main$3": 3000, "Shape$Circle": 1500}
    assert unchanged["Main.measure"].sites[0].calls == 9000
    assert not {"Main$1.area", "Main$2.area"} & unchanged.keys()
    assert share < 1


def test_a_low_match_is_printed_and_warned_of(program, cli, tmp_path):
    jar = build(SOURCE.replace("return shape.area()", "return -shape.area()"), tmp_path)

    done = cli("specialize -o out --profile", program.profile, jar)

    share = match(jar, program)[0]
    assert 0.5 < share < 0.9
    assert f"Profile match: {share:.0%}" in done.stdout
    assert f"warning: only {share:.0%} of the profile matches" in done.stderr


def test_a_profile_of_guards_mode_drives_nothing(program, tmp_path):
    guards = write_profile(tmp_path / "guards.jxp", RUNS=GUARDS_MODE)

    with pytest.raises(jextant.InputError, match=r"guards\.jxp: was recorded in guards mode"):
        jextant.specialize(program.jars, [program.profile, guards], tmp_path / "out", db=None)
    with pytest.raises(jextant.InputError, match="guards mode"):
        jextant.analyze(program.jars, guards, db=None)
    with pytest.raises(jextant.InputError, match="guards mode"):
        jextant.report(program.profile, against=guards, db=None)
    assert not (tmp_path / "out").exists()
