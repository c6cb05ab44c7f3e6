"""Loads the agent into a running JVM with the JDK's attach API, or says why it cannot."""

import os
import signal
import subprocess
from contextlib import suppress
from pathlib import Path

from jextant_bytecode.jdk import find_jdk
from jextant_profiler.live.process import Jvm

# HotSpot's attach mechanism uses this folder, whatever TMPDIR says.
TMP = Path("/tmp")
PATIENCE_SECONDS = 300

_ATTACHER = "jextant.agent.control.Attacher"
_OPTION_VARIABLES = ("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")
_INSTEAD = "start it with -javaagent instead"
_DISABLED = f"attach is disabled in this JVM (-XX:+DisableAttachMechanism); {_INSTEAD}"
_NO_MODULE = "this JVM lacks the module java.instrument, which every agent needs"
# Parts of the attach API's messages, each with its explanation for the user.
_CAUSES = {
    "does not support the attach mechanism": _DISABLED,
    "Dynamic agent loading is not enabled": (
        f"this JVM forbids dynamic agents; give it -XX:+EnableDynamicAgentLoading, or {_INSTEAD}"
    ),
    "java.instrument": _NO_MODULE,
    "instrument was not loaded": _NO_MODULE,
    "ClassNotFoundException: com.sun.tools.attach": (
        "attaching needs the module jdk.attach; set JAVA_HOME to a full JDK"
    ),
}


def check_attachable(jvm: Jvm) -> None:
    """Refuses a JVM that cannot take the attach API's SIGQUIT, which could otherwise kill it."""
    with jvm.inspecting():
        if not (jvm.shares("pid") and jvm.sees(TMP)):
            raise jvm.error(
                "has a /tmp or process ids of its own, as in a container or under systemd's "
                "PrivateTmp; run jextant inside it, for example through nsenter"
            )
        if int(jvm.status("Gid")[1]) != os.getegid() and os.geteuid() != 0:
            raise jvm.error("runs under another group; run jextant with its user and group")
        if jvm.status("State")[0] in "Tt":
            raise jvm.error("is stopped, and cannot answer")
        if (TMP / f".java_pid{jvm.pid}").is_socket():
            return  # It is listening already, and gets no signal.
        if _disables_attach(jvm):
            raise jvm.error(_DISABLED)
        if not _expects_sigquit(jvm):
            raise jvm.error(
                "is not ready to be attached to: it is still starting, is not HotSpot, or runs "
                f"with -Xrs and has lost {TMP}/.java_pid{jvm.pid}"
            )


def load_agent(jvm: Jvm, jar: Path, argument: str) -> None:
    """Loads the agent, and returns once its `agentmain` has returned."""
    java = find_jdk().home / "bin" / "java"
    light = ["-Xmx32m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"]
    command = [str(java), *light, "-cp", str(jar), _ATTACHER, str(jvm.pid), str(jar), argument]
    # Those options are meant for the user's programs, and may add agents or claim ports.
    environment = {name: text for name, text in os.environ.items() if name not in _OPTION_VARIABLES}
    try:
        done = subprocess.run(
            command,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            env=environment,
            timeout=PATIENCE_SECONDS,
        )
    except subprocess.TimeoutExpired:
        raise jvm.error(f"did not load the agent within {PATIENCE_SECONDS} seconds") from None
    except (KeyboardInterrupt, SystemExit):
        # The attach API had no time to delete its marker, which turns SIGQUIT into an attach.
        with suppress(OSError):
            (jvm.proc / "cwd" / f".attach_pid{jvm.pid}").unlink()
        raise
    if done.returncode:
        said = " ".join((done.stdout + done.stderr).split())
        known = (cause for sign, cause in _CAUSES.items() if sign in said)
        cause = next(known, f"cannot be attached to: {said}")
        raise jvm.error(cause if jvm.is_alive() else "has exited")


def _disables_attach(jvm: Jvm) -> bool:
    """Looks for -XX:+DisableAttachMechanism among the JVM's options.

    Without performance data the attach API cannot tell, and its signal would print a thread dump.
    """
    variables = (jvm.proc / "environ").read_text(errors="replace").split("\0")
    values = dict(variable.partition("=")[::2] for variable in variables)
    tool, launcher, last = (values.get(name, "").split() for name in _OPTION_VARIABLES)
    words = (jvm.proc / "cmdline").read_text(errors="replace").split("\0")
    flags = ("-XX:+DisableAttachMechanism", "-XX:-DisableAttachMechanism")
    return [word for word in (*tool, *launcher, *words, *last) if word in flags][-1:] == [flags[0]]


def _expects_sigquit(jvm: Jvm) -> bool:
    """Looks for HotSpot's signal thread too, since a handler may be an embedding program's."""
    if not int(jvm.status("SigCgt")[0], 16) >> (signal.SIGQUIT - 1) & 1:
        return False
    for thread in (jvm.proc / "task").iterdir():
        with suppress(OSError):  # Threads come and go.
            if (thread / "comm").read_bytes().startswith(b"Signal Dispatch"):
                return True
    return False
