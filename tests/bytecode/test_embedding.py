"""The JVM inside a Python process: its start, forks and signals. Each test has its own process."""

import os
import signal
import subprocess
import sys

import pytest

from tests.support.jvm import TIMEOUT, java_command, run_python
from tests.support.programs import build, train

# To check the handler, the verifier has to ask Python for `Refusal`.
SOURCE = """public class Main {
    static class Refusal extends RuntimeException {}
    public static void main(String[] args) {
        Shape[] shapes = Shape.all();
        int sum = 0;
        try {
            for (int i = 0; i < 6000; i++) sum += shapes[i % 3].area();
        } catch (Refusal refusal) {
            sum = -1;
        }
        System.out.println(sum);
    }
}
"""


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    folder = tmp_path_factory.mktemp("embedding")
    return train("Main", [build(SOURCE, folder)], folder)


def test_the_jvm_starts_when_first_needed_and_once_for_all_threads(program):
    script = """
import sys, threading, jpype, jextant, jextant.cli
from concurrent.futures import ThreadPoolExecutor
from jextant_bytecode import bridge
jextant.report(sys.argv[1], db=None)
print(jpype.isJVMStarted())
together = threading.Barrier(4)
def read(name):
    together.wait()
    return bridge.describe([bridge.jdk_class(name)])[0].name
with ThreadPoolExecutor(4) as pool:
    print(*set(pool.map(read, ["java/util/List"] * 4)), jpype.isJVMStarted())
"""
    done = run_python(script, program.profile)
    assert (done.stdout, done.stderr) == ("False\njava/util/List True\n", "")


def test_programs_are_run_without_forking_python(program, tmp_path):
    script = """
import os, sys, jextant
from jextant_bytecode import bridge
bridge.jdk_packages()
forks = []
os.register_at_fork(before=lambda: forks.append(1))
result = jextant.optimize(sys.argv[1:], "out", runs=1, db=None)
print(result.to_json()["comparison"]["outcome"], len(forks))
"""
    done = run_python(script, *java_command("-cp", *program.jars, "Main"), cwd=tmp_path)
    assert done.stdout.splitlines()[-1] == "same 0"


def test_a_callers_fork_is_refused_the_jvm_that_it_has_lost():
    script = """
import gc, os, signal
from jextant_bytecode import bridge
from jextant_bytecode.errors import InputError
bridge.jdk_packages()
if child := os.fork():
    print(os.waitpid(child, 0)[1], bool(bridge.jdk_class("java/lang/Thread")))
else:
    signal.alarm(20)
    try:
        for _ in range(20_000):  # Enough for a collection, whose thread the fork has left behind.
            bridge.jdk_class("java/lang/String")
    except InputError as error:
        print(error, flush=True)
    ballast = []
    for _ in range(8):  # JPype asks the JVM to collect when Python's memory grows.
        ballast.append(b"x" * 2**24)
        gc.collect()
"""
    *refusal, parent = run_python(script).stdout.splitlines()
    assert parent == "0 True"
    assert "fork" in "".join(refusal)


def test_a_fork_before_the_start_gets_a_jvm_of_its_own():
    script = """
import os
from jextant_bytecode import bridge
if os.fork():
    os.wait()
print("java/lang" in bridge.jdk_packages())
"""
    assert run_python(script).stdout == "True\nTrue\n"


def test_ctrl_c_stops_work_in_the_jvm_and_leaves_it_usable():
    script = """
import signal
from jextant_bytecode import bridge
signal.signal(signal.SIGINT, signal.default_int_handler)
batch = [bridge.jdk_class("java/lang/String")] * 50
try:
    print("working", flush=True)
    while True:
        bridge.describe(batch)
except KeyboardInterrupt:
    print(bridge.describe(batch[:1])[0].name)
"""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", script], **pipes) as process:
        try:
            assert process.stdout.readline() == "working\n"
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=TIMEOUT) == ("java/lang/String\n", "")
        finally:
            process.kill()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM], ids=lambda number: number.name)
def test_a_signal_while_the_jvm_calls_back_stops_specialize(program, tmp_path, number):
    script = """
import signal, sys
from jextant.cli import main
from jextant_bytecode import bridge
signal.signal(signal.SIGINT, signal.default_int_handler)
number, verify = int(sys.argv.pop()), bridge.verify
def interrupted(class_file, edit, find):
    return verify(class_file, edit, lambda name: signal.raise_signal(number) or find(name))
bridge.verify = interrupted
main()
"""
    line = ["specialize", *program.jars, "--profile", program.profile, "-o", "out"]
    done = run_python(script, *line, int(number), cwd=tmp_path, check=False)
    assert (done.returncode, done.stdout) == (128 + number, ""), done.stderr
    assert "Traceback" not in done.stderr
    assert list(tmp_path.iterdir()) == []


def test_a_users_pytest_keeps_its_faulthandler_and_sees_no_crash(jdk, tmp_path):
    (tmp_path / "test_user.py").write_text("""
import faulthandler, jpype
from jextant_bytecode import bridge

def test_null_checks():
    assert faulthandler.is_enabled()
    assert bridge.describe([bridge.jdk_class("java/lang/String")] * 200)
    for _ in range(100):  # HotSpot finds a null by the SIGSEGV that it causes.
        try:
            jpype.JClass("java.lang.StringBuilder")(jpype.JString @ None)
        except jpype.JClass("java.lang.NullPointerException"):
            pass
""")
    script = "import pytest; raise SystemExit(pytest.main(['-q']))"
    done = run_python(script, cwd=tmp_path, env=os.environ | {"JAVA_HOME": str(jdk)})
    assert "1 passed" in done.stdout
    assert "Fatal" not in done.stderr
