"""Names that a class file may hold and UTF-8 may not, from the agent to the specialized jar."""

import pytest

from jextant_bytecode.classpath import open_class_path
from tests.support.jvm import javac, make_jar, run_java
from tests.support.programs import guards_in, train

# Java has no way to write these names, so each takes the place of one with as many bytes.
NAMES = {
    b"calledQQQQQQQQQQQ": b"called\xc0\x80\xed\xa0\x80\xed\xa0\xbd\xed\xb8\x80",
    b"callerQQQQQ": b"caller\xed\xb0\x80\xc0\x80",
    b"fieldQQQQQ": b"field\xc0\x80\xed\xa0\x80",
}
CALLED, CALLER, FIELD = "called\0\ud800\U0001f600", "caller\udc00\0", "field\0\ud800"
SOURCE = r"""public class Main {
    static String fieldQQQQQ;
    interface Step { int calledQQQQQQQQQQQ(); }
    static class A implements Step { public int calledQQQQQQQQQQQ() { return 1; } }
    static class B implements Step { public int calledQQQQQQQQQQQ() { return 2; } }
    static class C implements Step { public int calledQQQQQQQQQQQ() { return 3; } }
    static int callerQQQQQ(Step step) {
        fieldQQQQQ = "\0\udbff";
        return step.calledQQQQQQQQQQQ();
    }
    public static void main(String[] args) {
        Step[] steps = {new A(), new B(), new C()};
        int sum = 0;
        for (int i = 0; i < 6000; i++) sum += callerQQQQQ(steps[i % 3]);
        System.out.println(sum + " " + fieldQQQQQ.chars().boxed().toList());
    }
}
"""


@pytest.fixture(scope="module")
def jar(tmp_path_factory):
    folder = tmp_path_factory.mktemp("names")
    classes = javac({"Main.java": SOURCE}, folder / "classes")
    for file in classes.iterdir():
        for plain, odd in NAMES.items():
            file.write_bytes(file.read_bytes().replace(plain, odd))
    return make_jar(classes, folder / "app.jar")


def test_the_bridge_reads_them(jar):
    with open_class_path([jar]) as classes:
        assert (CALLED, "()I") in classes["Main$Step"].methods
        assert (CALLER, "(LMain$Step;)I") in classes["Main"].methods
        assert [field.name for field in classes["Main"].fields] == [FIELD]


def test_a_call_between_them_is_profiled_and_rewritten(jar, tmp_path):
    program = train("Main", [jar], tmp_path)

    (output,) = program.specialize(tmp_path / "out", db=tmp_path / "jextant.db").files

    assert [(guard["method"], guard["callee"]) for guard in guards_in(output)] == [(CALLER, CALLED)]
    assert run_java("-cp", output, "Main").stdout == "12000 [0, 56319]\n"
