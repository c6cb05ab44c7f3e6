"""Learns an agent's port and token from the file that its JVM holds open.

Looking among the open files, and not in `/tmp`, passes over whatever a dead JVM with the same
process id left there, and whatever another user put there.
"""

import json
import os
import re
import shutil
import stat
import time
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from jextant_profiler.live.process import Jvm

_FOLDER = r"jextant-control-(\d+)-[0-9a-f]{16}"
_TOKEN_FILE = re.compile(rf"/tmp/{_FOLDER}/token( \(deleted\))?")
_PATIENCE_SECONDS = 30
_CONTROL_IS_OFF = (
    "live control is off; start the JVM with the agent's option control=true, or use `live` "
    "while `jextant attach` runs"
)


@dataclass(frozen=True)
class Address:
    port: int
    token: str = field(repr=False)


def find_address(jvm: Jvm) -> Address:
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while True:
        with jvm.inspecting():
            text = _read_or_ask(jvm)
        with suppress(ValueError):  # Until the agent has written it.
            fields = json.loads(text)
            break
        if time.monotonic() > deadline:
            raise jvm.error(f"the agent did not open its port within {_PATIENCE_SECONDS} seconds")
        time.sleep(0.02)
    if "error" in fields:
        raise jvm.error(f"the agent cannot open a port: {fields['error']}")
    return Address(fields["port"], fields["token"])


def has_control(jvm: Jvm) -> bool:
    with jvm.inspecting():
        return _find_link(jvm) is not None


def remove_stale_files() -> None:
    """Deletes this user's token files whose JVM was killed before it could."""
    for folder in Path("/tmp").glob("jextant-control-*"):
        match = re.fullmatch(_FOLDER, folder.name)
        if match and not Path("/proc", match[1]).exists():
            with suppress(OSError):
                if folder.lstat().st_uid == os.geteuid():
                    shutil.rmtree(folder)


def _read_or_ask(jvm: Jvm) -> bytes:
    """Reads the token file. If it is empty, adds the line that asks the agent to open its port."""
    link = _find_link(jvm)
    if link is None:
        raise jvm.error(_CONTROL_IS_OFF)
    try:
        descriptor = os.open(link, os.O_RDWR | os.O_APPEND | os.O_NONBLOCK | os.O_NOCTTY)
    except FileNotFoundError:
        raise jvm.error(_CONTROL_IS_OFF) from None
    with os.fdopen(descriptor, "r+b", buffering=0) as file:
        # The JVM may have reused its descriptor by now, so check what this is before writing.
        if not _is_token_file(jvm, Path(f"/proc/self/fd/{file.fileno()}")):
            raise jvm.error(_CONTROL_IS_OFF)
        about = os.fstat(file.fileno())
        if about.st_uid != os.geteuid() or about.st_mode != stat.S_IFREG | 0o600:
            raise jvm.error(f"{link.readlink()} is not private to this user, and is not trusted")
        if about.st_size == 0:
            file.write(b"\n")
        return os.pread(file.fileno(), 4096, 0)


def _find_link(jvm: Jvm) -> Path | None:
    for link in (jvm.proc / "fd").iterdir():
        with suppress(FileNotFoundError):  # The program closes files all the time.
            if _is_token_file(jvm, link):
                return link
    return None


def _is_token_file(jvm: Jvm, link: Path) -> bool:
    match = _TOKEN_FILE.fullmatch(str(link.readlink()))
    # In a container, the JVM knows itself by another id.
    return match is not None and match[1] == (jvm.status("NSpid") or [str(jvm.pid)])[-1]
