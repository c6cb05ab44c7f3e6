"""`jextant live`, and what a JVM with `control=true` lets anyone else do."""

import json
import shutil
import socket
import stat
import zipfile
from contextlib import ExitStack, closing, suppress
from pathlib import Path

import pytest
from py4j.java_gateway import GatewayParameters, JavaGateway
from py4j.protocol import Py4JError

from jextant import InputError, agent_path, live
from jextant_profiler.live.process import find_jvm
from jextant_profiler.live.token_file import find_address
from tests.agent.support import agent
from tests.live.support import cli, taxes
from tests.support.jvm import TIMEOUT

LOG_CLASSES = "-Xlog:class+load:file=loaded.txt:none"


def controlled(**options):
    """An agent that saves only when it is told to, and at exit."""
    defaults = {"destfile": "run.jxp", "mode": "exact", "interval": 0, "control": "true"}
    return agent(**defaults | options)


def address(shop):
    return find_address(find_jvm(shop.pid))


def connect(port):
    return socket.create_connection(("127.0.0.1", port), TIMEOUT)


def exchange(port, text):
    """Everything that the agent says before it hangs up."""
    answer = b""
    with connect(port) as connection, suppress(ConnectionError):
        connection.sendall(text.encode())
        connection.shutdown(socket.SHUT_WR)
        while more := connection.recv(4096):
            answer += more
    return answer.decode()


def listeners(pid):
    """The local addresses that the process listens on, as the kernel prints them."""
    sockets = set()
    for link in Path(f"/proc/{pid}/fd").iterdir():
        with suppress(FileNotFoundError):
            sockets.add(str(link.readlink()))
    tables = Path(f"/proc/{pid}/net").glob("tcp*")
    rows = [line.split() for table in tables for line in table.read_text().splitlines()[1:]]
    return [row[1] for row in rows if row[3] == "0A" and f"socket:[{row[9]}]" in sockets]


def loaded(folder, *prefixes):
    names = [line.split()[0] for line in (folder / "loaded.txt").read_text().splitlines()]
    return [name for name in names if name.startswith(prefixes)]


@pytest.mark.parametrize("mode", ["exact", "sampled"])
def test_dump_pause_resume_and_reset(open_shop, jdk, mode, tmp_path):
    shop = open_shop(controlled(sessionid='till "7"', mode=mode), jdk=jdk)
    file = tmp_path / "run.jxp"

    def state_after(action):
        (session,) = live(shop.pid, action).sessions
        shop.work()
        live(shop.pid, "dump")
        return session.state

    def has_counted(calls):
        # Sampled counts are estimates, but a round of work more or less is far outside this.
        error = 0 if mode == "exact" else 300
        return list(taxes(file).values()) == pytest.approx([calls] * 4, abs=error)

    (session,) = live(shop.pid).sessions
    assert (session.sessionid, session.destfile, session.saved) == ('till "7"', file, 0)
    for action, state, calls in [
        ("status", "recording", 2000),
        ("pause", "paused", 2000),
        ("resume", "recording", 3000),
        ("reset", "recording", 1000),
    ]:
        assert state_after(action) == state
        assert has_counted(calls), (action, taxes(file))
    shop.stop()
    assert has_counted(1000), taxes(file)


def test_the_command(open_shop, tmp_path):
    shop = open_shop(controlled(destfile="lost/run.jxp"))
    assert f"  profile  {tmp_path}/lost/run.jxp\n" in cli("live", shop.pid, "status").stdout

    (tmp_path / "lost").write_text("a file in the folder's place")
    assert "dump failed" in cli("live", shop.pid, "dump", code=2).stderr
    (tmp_path / "lost").unlink()

    answer = json.loads(cli("live", shop.pid, "dump", "--json").stdout)
    (session,) = answer.pop("sessions")
    assert answer == {"pid": shop.pid, "action": "dump"}
    assert (session["mode"], session["attached"]) == ("exact", False)
    assert 0 < session["started"] <= session["saved"]
    assert session["classes"] > 0
    assert taxes(Path(session["destfile"]))


def test_control_is_off_unless_asked_for(open_shop, tmp_path):
    shop = open_shop(LOG_CLASSES, agent())
    with pytest.raises(InputError, match=r"live control is off; .*control=true"):
        live(shop.pid)
    assert listeners(shop.pid) == shop.token_files() == []
    shop.stop()
    assert loaded(tmp_path, "jextant.agent.Startup")
    assert not loaded(tmp_path, "jextant.agent.shaded.py4j", "jextant.agent.control")


def test_control_leaves_the_programs_settings_and_threads_alone(open_shop, jdk, tmp_path):
    shop = open_shop(LOG_CLASSES, controlled(), jdk=jdk)
    assert shop.ask("prefer IPv4") == "false"
    known = address(shop)
    with connect(known.port) as idle:
        idle.sendall(f"A\n{known.token}\n".encode())
        assert idle.recv(100) == b"!yv\n"
        live(shop.pid, "dump")
        threads = shop.agent_threads()
        assert "jextant-connection/system/daemon" in threads
        assert all(name.endswith("/system/daemon") for name in threads)
        shop.stop()

    assert loaded(tmp_path, "jextant.agent.shaded.py4j")
    unwanted = ("java.util.logging.", "java.lang.management.", "javax.management.")
    assert not loaded(tmp_path, *unwanted, "java.security.Provider", "sun.security.jca.")


def test_only_the_token_opens_it_and_only_to_the_controls(open_shop, jdk, tmp_path):
    shop = open_shop(LOG_CLASSES, controlled(), jdk=jdk)
    known = address(shop)
    (listener,) = listeners(shop.pid)
    assert listener.endswith(f"0100007F:{known.port:04X}")

    pause = "c\nt\npause\ne\n"
    for opening in ("", "A\n\n", f"A\n{known.token[:-1]}\n"):
        assert "!y" not in exchange(known.port, opening + pause)
    others = [
        "c\nt\ngetClass\ne\n",
        "c\nz:java.lang.System\nexit\ni3\ne\n",
        "c\nGATEWAY_SERVER\npause\ne\n",
        "c\nt\npause\nfp0;java.util.zip.Adler32\ne\n",
        "i\njava.util.zip.Adler32\ne\n",
        "r\nu\njava.util.zip.Adler32\nrj\ne\n",
        *(f"{command}\ng\nt\nx\ne\n" for command in "fhdSjalmpsz"),
    ]
    for other in others:
        assert exchange(known.port, f"A\n{known.token}\n{other}").startswith("!yv\n!x"), other

    parameters = GatewayParameters("127.0.0.1", known.port, auth_token=known.token)
    with closing(JavaGateway(gateway_parameters=parameters)) as gateway:
        (session,) = json.loads(gateway.entry_point.status())["sessions"]
        assert session["state"] != "paused"
        with pytest.raises(Py4JError):
            gateway.jvm.java.lang.System.getProperty("user.name")
    shop.stop()
    assert not loaded(tmp_path, "java.util.zip.Adler32")


def test_the_jar_has_no_other_part_of_py4j():
    with zipfile.ZipFile(agent_path()) as jar:
        parts = {Path(name).stem: jar.read(name) for name in jar.namelist() if "py4j" in name}
    commands = {name for name in parts if name.endswith("Command")}
    assert commands == {"Command", "AbstractCommand", "AuthCommand", "CallCommand"}
    assert not [name for name in parts if name.startswith(("Callback", "Gateway", "Reflection"))]
    assert not [name for name, code in parts.items() if b"java/util/logging" in code]


def test_clients_without_the_token_cost_little_and_lock_no_one_out(open_shop):
    shop = open_shop(controlled())
    port = address(shop).port
    with connect(port) as talker, pytest.raises(ConnectionError):
        for _ in range(1000):
            talker.sendall(b"A" * 65536)
    with ExitStack() as stack:
        idle = [stack.enter_context(connect(port)) for _ in range(20)]
        assert live(shop.pid).sessions
        # The oldest were dropped to make room, and are not left to time out.
        for connection in idle[:12]:
            connection.setblocking(False)
            assert connection.recv(1) == b""
    shop.stop()


def test_the_token_file_is_private_and_goes_at_exit(open_shop):
    shop, other = open_shop(controlled(), umask=0), open_shop(controlled())
    (file,) = shop.token_files()
    assert [stat.S_IMODE(path.stat().st_mode) for path in (file.parent, file)] == [0o700, 0o600]
    assert len(address(shop).token) == 64
    assert address(shop).token != address(other).token

    file.chmod(0o660)
    with pytest.raises(InputError, match="is not private to this user"):
        live(shop.pid)
    shop.stop()
    assert not file.parent.exists()

    # As a cleaner of /tmp would.
    shutil.rmtree(other.token_files()[0].parent)
    assert live(other.pid).sessions


def test_a_stale_token_file_is_not_believed(open_shop):
    killed, heir = open_shop(controlled()), open_shop()
    address(killed)
    (stale,) = killed.token_files()
    # As if the second JVM had been given the process id of the first.
    inherited = Path(str(stale.parent).replace(f"-{killed.pid}-", f"-{heir.pid}-"))
    shutil.copytree(stale.parent, inherited)
    with pytest.raises(InputError, match="live control is off"):
        live(heir.pid)

    killed.process.kill()
    killed.process.wait()
    heir.stop()
    with pytest.raises(InputError, match="no such process"):
        live(killed.pid)
    assert not stale.parent.exists()
    assert not inherited.exists()
