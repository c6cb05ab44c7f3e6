import shutil
import signal
import subprocess
import sys
import tempfile

import pytest

from jextant import record
from jextant_bytecode.errors import InputError
from jextant_profiler import recording as recording_module
from jextant_profiler.jxp import read_profiles, read_runs
from jextant_profiler.recording import NoProfileError, agent_path, recording
from tests.profiler.profiles import VERSION_1
from tests.support.jvm import DEFAULT_JDK, TIMEOUT, java_command, javac, run_python

APP = """
    public class App {
      public static void main(String[] arguments) throws Exception {
        switch (arguments[0]) {
          case "echo" -> {
            System.in.transferTo(System.out);
            System.err.print("to stderr");
            System.exit(3);
          }
          case "wait" -> {
            System.out.println("waiting");
            System.in.read();
          }
          case "halt" -> Runtime.getRuntime().halt(4);
          case "kill" -> {
            new ProcessBuilder("sh", "-c", "kill -9 " + ProcessHandle.current().pid()).start();
            Thread.sleep(60_000);
          }
          default -> {}
        }
      }
    }
"""
RECORDER = """
import signal, sys
from pathlib import Path
from jextant import record
signal.signal(signal.SIGINT, signal.default_int_handler)
signal.signal(signal.SIGHUP, signal.SIG_DFL)
sys.exit(record(sys.argv[2:], Path(sys.argv[1]), exact=True).exit_code)
"""


@pytest.fixture(scope="module")
def app(tmp_path_factory):
    """The command that runs `App`, given its argument."""
    classes = javac({"App.java": APP}, tmp_path_factory.mktemp("recording") / "classes")
    return lambda action, jdk=DEFAULT_JDK: java_command("-cp", classes, "App", action, jdk=jdk)


@pytest.fixture
def output(tmp_path):
    return tmp_path / "app.jxp"


def main_calls(output):
    return [m.calls for m in read_profiles([output]).methods if m.method.name == "main"]


def test_streams_and_exit_code_are_the_programs(app, jdk, output):
    done = run_python(RECORDER, output, *app("echo", jdk), input="to stdout", check=False)

    assert (done.stdout, done.stderr, done.returncode) == ("to stdout", "to stderr", 3)
    assert [run.exact for run in read_runs(output)] == [True]


def test_an_earlier_profile_is_replaced(app, output):
    shutil.copy(VERSION_1, output)

    assert record(app("nothing"), output).profile == output

    assert [loaded.name for loaded in read_profiles([output]).classes] == ["App"]
    assert list(output.parent.iterdir()) == [output]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP], ids=str)
def test_a_signal_reaches_the_program_and_the_profile_is_kept(app, output, number):
    command = [sys.executable, "-c", RECORDER, output, *app("wait")]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(command, text=True, start_new_session=True, **pipes) as recorder:
        assert recorder.stdout.readline() == "waiting\n"
        recorder.send_signal(number)
        assert recorder.wait(TIMEOUT) == 128 + number
        assert recorder.stderr.read() == ""

    assert main_calls(output) == [1]


def test_names_that_the_agents_options_cannot_hold(app, tmp_path, monkeypatch):
    awkward = tmp_path / "zoë, mode=a %p"
    awkward.mkdir()
    jar = shutil.copy(agent_path(), awkward)
    monkeypatch.setattr(recording_module, "agent_path", lambda: jar)
    monkeypatch.setattr(tempfile, "tempdir", str(awkward))
    output = awkward / "new" / "a,b=%t.jxp"

    record(app("nothing"), output)

    assert main_calls(output) == [1]


def test_the_context_manager_writes_only_if_its_block_succeeds(app, output):
    with pytest.raises(KeyboardInterrupt), recording(app("nothing"), output) as argv:
        subprocess.run(argv, check=True, timeout=TIMEOUT)
        raise KeyboardInterrupt
    assert list(output.parent.iterdir()) == []

    with recording(app("nothing"), output) as argv:
        subprocess.run(argv, check=True, timeout=TIMEOUT)
    assert main_calls(output) == [1]


@pytest.mark.parametrize(
    ("command", "exit_code", "cause"),
    [
        (lambda app: app("halt"), 4, "halted or killed"),
        (lambda app: app("kill"), 137, "halted or killed"),
        (lambda app: java_command("-XX:+NoSuchFlag"), 1, "did not start"),
        (lambda app: java_command("NoSuchClass"), 1, "loaded no class"),
    ],
    ids=["halt", "kill", "bad-flag", "bad-main-class"],
)
def test_a_run_that_records_nothing_keeps_the_last_profile(app, output, command, exit_code, cause):
    shutil.copy(VERSION_1, output)

    with pytest.raises(NoProfileError, match=cause) as raised:
        record(command(app), output)

    assert raised.value.exit_code == exit_code
    assert output.read_bytes() == VERSION_1.read_bytes()


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ([], "no command to record"),
        (["./run.sh"], "./run.sh: not a java command"),
        (["/no/jdk/bin/java", "App"], "/no/jdk/bin/java: not found; install a JDK"),
    ],
)
def test_a_bad_command_is_refused(output, command, message):
    with pytest.raises(InputError) as raised:
        record(command, output)

    assert str(raised.value).startswith(message)
    assert not output.exists()


@pytest.mark.parametrize(
    ("name", "cause"),
    [("app.jar", "not a jextant profile"), (".", "not a jextant"), ("app.jar/x", "cannot write")],
)
def test_a_bad_output_is_refused_before_the_run(app, tmp_path, name, cause):
    (tmp_path / "app.jar").write_text("precious")

    with pytest.raises(InputError, match=cause), recording(app("nothing"), tmp_path / name):
        pytest.fail("the program would have run")

    assert (tmp_path / "app.jar").read_text() == "precious"
