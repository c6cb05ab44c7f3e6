"""Comparing a server through a workload, and leaving no process behind."""

import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from jextant_bytecode.errors import InputError
from jextant_profiler.java_command import parse_java_command
from jextant_specializer.compare import Outcome, Subject, compare
from tests.support.jvm import TIMEOUT, java_command, javac
from tests.support.zips import write_zip

OUT = Path("out")
SERVER = """
import java.net.*;
import java.nio.file.*;

public class Server {
    static void append(String file, String text) {
        try {
            Files.writeString(
                    Path.of(file), text, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        } catch (java.io.IOException e) {
            throw new RuntimeException(e);
        }
    }

    public static void main(String[] arguments) throws Exception {
        byte[] answer;
        try (var war = new java.util.zip.ZipFile(arguments[0])) {
            answer = war.getInputStream(war.getEntry("answer")).readAllBytes();
        }
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            append("hooks", "x");
            Path.of("port").toFile().delete();
        }));
        append("pids", ProcessHandle.current().pid() + "\\n");
        System.out.println("started at " + System.nanoTime());
        var listener = new ServerSocket(0, 5, InetAddress.getByName("127.0.0.1"));
        listener.setSoTimeout(100_000);
        append("port.new", Integer.toString(listener.getLocalPort()));
        Files.move(Path.of("port.new"), Path.of("port"));
        while (true) {
            try (Socket client = listener.accept()) {
                client.getOutputStream().write(answer);
            }
        }
    }
}
"""
CLIENT = (
    "import socket; port = int(open('port').read());"
    " print(socket.create_connection(('127.0.0.1', port)).makefile().read())"
)
WORKLOAD = shlex.join([sys.executable, "-c", CLIENT])


@pytest.fixture(scope="module")
def classes(tmp_path_factory):
    return javac({"Server.java": SERVER}, tmp_path_factory.mktemp("server") / "classes")


@pytest.fixture
def server(classes, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_zip(Path("shop.war"), {"answer": "42"})
    return java_command("-cp", classes, "Server", "shop.war")


def compared(server, entries):
    write_zip(OUT / "shop.war", entries)
    command, extra = parse_java_command(server), [Path("shop.war")]
    return compare(Subject(command, extra, WORKLOAD, timeout=TIMEOUT), OUT, runs=1)


def run_once(server, **options):
    with Subject(parse_java_command(server), **options).runner() as runner:
        runner.require(server)


def wait_until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def living():
    """Those of the started processes that still run. An orphan may stay a zombie for a while."""
    pids = ",".join(Path("pids").read_text().split())
    listing = subprocess.run(["ps", "-o", "stat=", "-p", pids], capture_output=True, text=True)
    return [state for state in listing.stdout.split() if not state.startswith("Z")]


def test_the_workload_is_compared_and_each_server_runs_its_hooks(server):
    result = compared(server, {"answer": "42"})
    assert (result.outcome, result.exit_code) == (Outcome.SAME, 0)
    assert Path("hooks").read_text() == "xx"
    assert not living()


def test_another_answer_from_the_copy_of_a_war_is_found(server):
    result = compared(server, {"answer": "43"})
    assert result.outcome is Outcome.DIFFERENT
    assert "specialized: 43" in result.difference


def test_a_specialized_server_that_does_not_start_is_a_difference(server):
    result = compared(server, {"other": ""})
    assert result.outcome is Outcome.DIFFERENT
    assert "the server exited with code 1 before the workload passed" in result.difference
    assert "NullPointerException" in result.difference


def test_an_original_server_that_does_not_start_is_bad_input(server):
    Path("shop.war").unlink()
    with pytest.raises(InputError, match=r"(?s)the server exited with code 1.*shop\.war"):
        run_once(server, workload=WORKLOAD, timeout=TIMEOUT)


def test_a_workload_that_never_passes_is_bad_input(server):
    with pytest.raises(InputError, match=r"(?s)the workload still failed after 1 s.*refused"):
        run_once(server, workload="echo refused >&2; exit 1", timeout=1)


def test_a_mistyped_workload_is_not_tried_again(server):
    with pytest.raises(InputError, match=r"(?s)the workload cannot be run.*absent\.sh"):
        run_once(server, workload="printf x >> tries; ./absent.sh", timeout=5)
    assert Path("tries").read_text() == "x"


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM], ids=lambda number: number.name)
def test_an_interruption_leaves_no_process_and_no_file(server, tmp_path, monkeypatch, number):
    (tmp_path / "scratch").mkdir()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "scratch"))
    workload = "test -f port || exit 1; trap '' TERM; sleep 100 & echo $! >> pids; touch busy; wait"
    script = (
        "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "import jextant\n"
        f"jextant.optimize({server!r}, 'out', workload={workload!r}, timeout={TIMEOUT}, db=None)"
    )
    with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.DEVNULL) as caller:
        try:
            wait_until(Path("busy").exists)
            assert len(living()) == 2
        finally:
            caller.send_signal(number)
        assert caller.wait(30) != 0
    wait_until(lambda: not living())
    assert Path("hooks").read_text() == "x"
    assert not list((tmp_path / "scratch").iterdir())
