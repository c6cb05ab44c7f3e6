"""Finds a running JVM of this user, through Linux's `/proc`."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from jextant_bytecode.errors import InputError

_START_TIME = 19  # Among the fields of `stat` that follow the process's name.


@dataclass(frozen=True)
class Jvm:
    """A running JVM. `start_time` tells it from a later process with the same id."""

    pid: int
    start_time: str

    @property
    def proc(self) -> Path:
        return Path(f"/proc/{self.pid}")

    def is_alive(self) -> bool:
        return _start_time(self.pid) == self.start_time

    def status(self, field: str) -> list[str]:
        """The words of a line of `/proc/PID/status`."""
        lines = (self.proc / "status").read_text(errors="replace").splitlines()
        return next((line.split()[1:] for line in lines if line.startswith(f"{field}:")), [])

    def sees(self, path: Path) -> bool:
        """Whether an absolute path is the same file for the JVM as for this process."""
        try:
            return path.samefile(f"{self.proc}/root{path}")
        except OSError:
            return False

    def shares(self, namespace: str) -> bool:
        own = Path("/proc/self/ns", namespace)
        return not own.exists() or own.readlink() == (self.proc / "ns" / namespace).readlink()

    def error(self, cause: str) -> InputError:
        return InputError(f"process {self.pid}: {cause}")

    @contextmanager
    def inspecting(self) -> Iterator[None]:
        """Turns a failure to read the JVM's entries in `/proc` into an `InputError`."""
        try:
            yield
        except OSError as error:
            if not self.is_alive():
                raise self.error("has exited") from error
            raise self.error(f"cannot be inspected: {error.filename}: {error.strerror}") from error


def find_jvm(pid: int) -> Jvm:
    """Refuses anything but a JVM that this user runs. Sends no signal."""
    if sys.platform != "linux":
        raise InputError(f"process {pid}: reaching a running JVM needs Linux; use -javaagent")
    start_time = _start_time(pid)
    if start_time is None:
        raise InputError(f"process {pid}: no such process")
    jvm = Jvm(pid, start_time)
    with jvm.inspecting():
        if (whole := int(jvm.status("Tgid")[0])) != pid:
            raise jvm.error(f"is a thread of process {whole}; give that id")
        # This holds for root too, which would be trusting files that the other user can write.
        if (owner := int(jvm.status("Uid")[1])) != os.geteuid():
            user = _user_name(owner)
            raise jvm.error(f"belongs to another user, {user}; run jextant as that user")
        if b"/libjvm.so" not in (jvm.proc / "maps").read_bytes():
            name = " ".join(jvm.status("Name"))
            raise jvm.error(f"is not a JVM but `{name}`; `jps` lists the JVMs")
    return jvm


def _start_time(pid: int) -> str | None:
    """The time at which a process started. None if it is gone, or is a zombie."""
    try:
        fields = Path(f"/proc/{pid}/stat").read_bytes().rpartition(b")")[2].decode().split()
    except OSError:
        return None
    return None if not fields or fields[0] in "ZX" else fields[_START_TIME]


def _user_name(uid: int) -> str:
    import pwd  # Windows has none, and imports this module with the rest of the API.

    try:
        return pwd.getpwuid(uid).pw_name
    except KeyError:
        return f"uid {uid}"
