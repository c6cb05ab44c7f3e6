"""Each refusal names its cause, and leaves the process and the output as they were."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from jextant import InputError, attach, live
from jextant_profiler.live.attachment import parse_duration
from tests.agent.support import started, wait_until
from tests.live.support import cli
from tests.support.jvm import JDKS, TIMEOUT

NOBODY = 65534


@pytest.fixture
def refused(tmp_path):
    def check(pid, cause):
        with pytest.raises(InputError, match=f"^process {pid}: .*{cause}"):
            attach(pid, tmp_path / "out.jxp", 0.1)
        assert not (tmp_path / "out.jxp").exists()

    return check


def state(pid):
    return Path(f"/proc/{pid}/stat").read_text().split()[2]


def test_a_process_that_is_no_jvm_gets_no_signal(refused, tmp_path):
    with started(["cat"]) as cat:
        refused(cat.pid, "is not a JVM but `cat`")
        done = cli("live", cat.pid, "status", code=2)
        assert done.stderr.startswith(f"jextant: process {cat.pid}: is not a JVM")
        cat.stdin.close()
        wait_until(lambda: state(cat.pid) == "Z")
        refused(cat.pid, "no such process")
        assert cat.wait() == 0
    for pid in (cat.pid, 0, -1, 2**70):
        refused(pid, "no such process")


def test_a_program_that_has_only_loaded_the_jvms_library(refused):
    program = (
        "import ctypes, signal, sys; from jextant_bytecode.jdk import find_jdk;"
        "ctypes.CDLL(find_jdk().library); signal.signal(signal.SIGQUIT, lambda *_: sys.exit(3));"
        "print(flush=True); sys.stdin.read()"
    )
    with started([sys.executable, "-c", program]) as host:
        host.stdout.readline()
        refused(host.pid, "is not ready")
        host.stdin.close()
        assert host.wait() == 0


def test_a_jvm_without_signals_that_has_lost_its_socket(open_shop, refused, jdk):
    shop = open_shop("-Xrs", jdk=jdk)
    socket = Path(f"/tmp/.java_pid{shop.pid}")
    wait_until(socket.exists)
    socket.unlink()
    refused(shop.pid, "-Xrs")
    shop.stop()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("-XX:+DisableAttachMechanism -XX:-UsePerfData", "attach is disabled"),
        ("@options", "attach is disabled"),
        ("-XX:-EnableDynamicAgentLoading", "forbids dynamic agents"),
    ],
)
def test_a_jvm_that_takes_no_agent(open_shop, refused, jdk, options, cause, tmp_path):
    (tmp_path / "options").write_text("-XX:+DisableAttachMechanism")
    shop = open_shop(*options.split(), jdk=jdk)
    refused(shop.pid, cause)
    shop.work()
    shop.stop()


@pytest.mark.slow
def test_a_runtime_image_without_java_instrument(open_shop, refused, jdk, tmp_path):
    jlink = [jdk / "bin" / "jlink", "-J-Xmx512m", "--add-modules=java.base", "--output", "image"]
    subprocess.run(jlink, cwd=tmp_path, check=True, timeout=TIMEOUT)
    shop = open_shop(jdk=tmp_path / "image")
    refused(shop.pid, "lacks the module java.instrument")
    shop.work()
    shutil.rmtree(tmp_path / "image")


@pytest.mark.skipif(17 not in JDKS, reason="later releases have no security manager")
def test_a_security_manager_that_forbids_the_agent(open_shop, refused):
    shop = open_shop("-Djava.security.manager", jdk=JDKS[17])
    refused(shop.pid, "could not start.*security manager")
    shop.work()
    assert "jextant: the agent could not start" in shop.process.communicate()[1]
    assert shop.process.returncode == 0


def test_a_thread_and_a_stopped_jvm(open_shop, refused):
    shop = open_shop()
    threads = {int(task.name) for task in Path(f"/proc/{shop.pid}/task").iterdir()}
    refused(min(threads - {shop.pid}), f"is a thread of process {shop.pid}")
    shop.process.send_signal(signal.SIGSTOP)
    try:
        wait_until(lambda: state(shop.pid) == "T")
        refused(shop.pid, "is stopped")
    finally:
        shop.process.send_signal(signal.SIGCONT)
    shop.stop()


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can start another user's process")
def test_another_user(open_shop, shop_jar, refused):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder).chmod(0o755)
        jar = shutil.copy(shop_jar, folder)
        shop = open_shop("-XX:-UsePerfData", jar=jar, cwd=folder, user=NOBODY)
        refused(shop.pid, "belongs to another user")
        with pytest.raises(InputError, match="belongs to another user"):
            live(shop.pid)
        shop.stop()


def test_a_jvm_with_its_own_network_and_tmp(open_shop, shop_jar, refused):
    # The shop's jar may be in the /tmp that is hidden from it.
    hide = 'exec 7<"$0" && mount -t tmpfs none /tmp && cat <&7 >/tmp/shop.jar && exec "$@"'
    apart = ["unshare", "--net", "--mount", "sh", "-c", hide, shop_jar]
    if subprocess.run([*apart, "true"], capture_output=True).returncode:
        pytest.skip("this user cannot make namespaces")
    shop = open_shop(before=apart, jar="/tmp/shop.jar", cwd="/")
    refused(shop.pid, "has a /tmp or process ids of its own")
    with pytest.raises(InputError, match="has a network of its own"):
        live(shop.pid)
    shop.stop()


def test_bad_arguments_are_refused_before_the_process_is_looked_for(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    with pytest.raises(InputError, match=r"notes\.txt: exists and is not a jextant profile"):
        attach(0, tmp_path / "notes.txt")
    with pytest.raises(InputError, match="--includes takes class name patterns"):
        attach(0, tmp_path / "out.jxp", includes="a.*,destfile=elsewhere")
    with pytest.raises(InputError, match="stop: no such action; expected status, dump"):
        live(0, "stop")


@pytest.mark.parametrize("duration", ["", "0s", "-1s", "soon", "3d", "9999h", 0, float("nan")])
def test_bad_durations(duration):
    with pytest.raises(InputError, match="not a duration"):
        parse_duration(duration)


def test_durations():
    given = ["250ms", "30s", "30", "1.5m", "2h", 4]
    assert [parse_duration(each) for each in given] == [0.25, 30, 30, 90, 7200, 4]
