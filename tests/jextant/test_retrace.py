import json
import subprocess
import sys

import pytest

import jextant
from tests.support.jvm import run_java
from tests.support.programs import build, entries, train
from tests.support.zips import write_zip

SOURCE = """public class Main {
    static int total(Shape s, boolean fails) {
        int sum = s.area() + s.area() + s.area() + s.area();
        if (fails) fail();
        return sum;
    }
    static int total(boolean fails) { return total(new Shape.Line(), fails); }
    static void fail() {
        Error inner = new Error("inner");
        inner.addSuppressed(new Error("closing"));
        throw new RuntimeException("outer", inner);
    }
    static final class Ratio { int of(int n) { return 6/n*n*n*n*n*n*n*n*n*n*n*n*n*n*n*n*n*n*n; } }
    public static void main(String[] args) {
        Shape[] all = Shape.all();
        for (int i = 0; i < 6000; i++) total(all[i % 3], false);
        Ratio ratio = new Ratio();
        for (int i = 0; i < 6000; i++) ratio.of(args.length == 2 ? 0 : 1);
        if (args.length == 1) total(true);
    } }"""


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    folder = tmp_path_factory.mktemp("retrace")
    return train("Main", [build(SOURCE, folder)], folder)


@pytest.fixture(scope="module")
def sides(program):
    """The specialized jar, and what the original and it print when they fail."""
    (copy,) = program.specialize(program.profile.with_name("out")).files
    runs = (run_java("-cp", jar, "Main", "fail", check=False) for jar in (*program.jars, copy))
    return copy, *(run.stderr for run in runs)


def as_json(trace):
    return json.dumps({"trace": trace.rstrip(), "level": "ERROR"}) + "\n"


def with_prefix(trace):
    return "".join(f"12:00 web | {line}\r\n" for line in trace.splitlines())


def as_logback(trace):
    return trace.replace(")\n", ") ~[app.jar:1]\n").replace(" more", " common frames omitted")


@pytest.mark.parametrize("logged", [str, as_json, with_prefix, as_logback])
def test_a_trace_becomes_the_one_of_the_original(sides, logged):
    copy, before, after = sides
    assert "Suppressed" in before and "Caused by" in before and "$jextant$total" in after
    around = "at Main.total(Main.java:3) is only text\n... 3 more\n{}the end"
    result = jextant.retrace(copy.parent, around.format(logged(after)))
    assert result.text == around.format(logged(before))
    assert result.removed == after.count("\n") - before.count("\n") > 0
    assert jextant.retrace(copy, logged(before)).text == logged(before)


def test_each_suppressed_exception_shares_frames_with_the_one_around_it(sides):
    trace = """Error: first
\tat Main.$jextant$total$0(Main.java:4)
\tat Main.total(Main.java:3)
\tat Main.main(Main.java:19)
\tSuppressed: Error: from another thread
\t\tat Other.work(Other.java:2)
\t\tat Other.run(Other.java:1)
\tSuppressed: Error: second
\t\tat Main.total(Main.java:5)
\t\t... 2 more
"""
    expected = trace.replace("\tat Main.total(Main.java:3)\n", "").replace("2 more", "1 more")
    expected = expected.replace("$jextant$total$0", "total")
    assert jextant.retrace(sides[0], trace).text == expected


def test_the_command_passes_any_bytes_and_warns_of_an_inlined_frame(program, sides, tmp_path):
    (copy,) = program.specialize(tmp_path / "out", target="c1", whole_program=True).files
    before, after = sides[1], run_java("-cp", copy, "Main", "fail", check=False).stderr
    inlined = run_java("-cp", copy, "Main", "divide", "by zero", check=False).stderr
    assert "Ratio" not in inlined
    command = [sys.executable, "-m", "jextant", "retrace", copy]
    log = b"\xff\x00\n" + (after + inlined).encode()
    done = subprocess.run(command, input=log, capture_output=True, check=True)
    assert done.stdout == b"\xff\x00\n" + (before + inlined).encode()
    assert done.stderr.decode().endswith("missing above Main.main:18: Main$Ratio.of\n")


@pytest.mark.parametrize(
    ("content", "cause"),
    [(None, "nothing that jextant"), (b'{"format": 99}', "another version"), (b"[", "damaged")],
)
def test_a_jar_without_a_usable_mapping_is_refused(sides, tmp_path, content, cause):
    files = entries(sides[0]) | {"META-INF/jextant/guards.json": content}
    write_zip(tmp_path / "other.jar", {name: data for name, data in files.items() if data})
    with pytest.raises(jextant.InputError, match=f"other.jar: .*{cause}"):
        jextant.retrace(tmp_path / "other.jar", "")
