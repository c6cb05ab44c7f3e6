"""Starts an attached agent, and waits while it records. Its side is `Attachment.java`."""

import json
import os
import re
import shutil
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from jextant_profiler.live.agent_loader import PATIENCE_SECONDS, TMP, check_attachable, load_agent
from jextant_profiler.live.process import Jvm, find_jvm
from jextant_profiler.live.token_file import remove_stale_files
from jextant_profiler.recording import agent_path

# The agent's argument follows `=`, a class path splits at `:`, and the rest depends on the locale.
_PLAIN_PATH = re.compile(r"[\w ./@+~()-]{1,500}", re.ASCII)
# A JVM that is killed in the window loses at most this much.
_INTERVAL = "5s"
_POLL_SECONDS = 0.02
_RELEASE_SECONDS = 30


@dataclass(frozen=True)
class AttachWindow:
    """The time in which an attached agent records. `started` is its status at the beginning."""

    jvm: Jvm
    folder: Path
    started: dict[str, Any]

    @property
    def profile(self) -> Path:
        return self.folder / "profile.jxp"

    def wait(self, seconds: float, waited: Callable[[float], None]) -> bool:
        """Returns True once the probes are removed, and False if the JVM exits first."""
        start = time.monotonic()
        while (ended := _answer(self.folder, "ended")) is None:
            if not self.jvm.is_alive():
                return False
            if (elapsed := time.monotonic() - start) > seconds + PATIENCE_SECONDS:
                raise self.jvm.error("the agent does not answer; is the JVM stopped or hung?")
            waited(elapsed)
            time.sleep(_POLL_SECONDS)
        if "error" in ended:
            raise self.jvm.error(f"the agent could not finish the profile: {ended['error']}")
        return True


@contextmanager
def open_window(
    pid: int, seconds: float, mode: str, filters: Sequence[str] = ()
) -> Iterator[AttachWindow]:
    """Has the agent record for `seconds`, or until the block or this process ends."""
    remove_stale_files()
    jvm = find_jvm(pid)
    check_attachable(jvm)
    options = ",".join([f"mode={mode}", f"interval={_INTERVAL}", *filters])
    folder = Path(tempfile.mkdtemp(prefix="jextant-attach-", dir=TMP))
    try:
        with (folder / "request").open("w", encoding="utf-8", errors="replace") as request:
            os.lockf(request.fileno(), os.F_LOCK, 0)
            milliseconds = max(1, round(seconds * 1000))
            request.write(f"{milliseconds}\ndestfile={folder}/profile.jxp,{options}")
            request.flush()
            yield AttachWindow(jvm, folder, _start(jvm, folder))
    finally:
        try:
            _await_release(jvm, folder)
        finally:
            shutil.rmtree(folder, ignore_errors=True)


def _start(jvm: Jvm, folder: Path) -> dict[str, Any]:
    jar = agent_path()
    if not (_PLAIN_PATH.fullmatch(str(jar)) and jvm.sees(jar)):
        jar = Path(shutil.copy(jar, folder / "agent.jar"))
    load_agent(jvm, jar, str(folder))
    started = _answer(folder, "started")
    if started is None:
        raise jvm.error(
            "the agent could not start; the JVM's stderr says why, such as a security manager"
            if jvm.is_alive()
            else "has exited"
        )
    if "error" in started:
        raise jvm.error(f"the agent could not start: {started['error']}")
    return started


def _await_release(jvm: Jvm, folder: Path) -> None:
    """Waits for the agent to find the request unlocked, and to remove its probes."""
    deadline = time.monotonic() + _RELEASE_SECONDS
    while time.monotonic() < deadline and jvm.is_alive() and _answer(folder, "ended") is None:
        started = _answer(folder, "started")
        if started is None or "error" in started:
            return
        time.sleep(_POLL_SECONDS)


def _answer(folder: Path, name: str) -> dict[str, Any] | None:
    try:
        return dict(json.loads((folder / name).read_bytes()))
    except FileNotFoundError:
        return None
