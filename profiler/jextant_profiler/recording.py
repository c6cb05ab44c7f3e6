"""Runs a Java command with the agent."""

import os
import re
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from pathlib import Path

from jextant_bytecode.errors import InputError
from jextant_profiler.java_command.launch import LAUNCHERS
from jextant_profiler.jxp import read_runs
from jextant_profiler.jxp.writer import check_output, put_in_place
from jextant_profiler.processes import run_in_foreground

# `-javaagent` cannot quote `=` or `,`, and what else the JVM can read depends on the locale.
_PLAIN_PATH = re.compile(r"[\w ./\\:@+~()-]+", re.ASCII)


@dataclass(frozen=True)
class Recording:
    """The result of `record`. `exit_code` is the program's, or 128 + N if signal N killed it."""

    profile: Path
    exit_code: int


class NoProfileError(InputError):
    """The JVM ended with nothing of the program saved. `record` sets `exit_code`."""

    exit_code: int | None = None


def agent_path() -> Path:
    """The jar to name in `-javaagent`."""
    jar = Path(__file__).resolve().parent / "jars" / "jextant-agent.jar"
    if not jar.is_file():
        raise InputError(f"{jar}: the agent is missing; reinstall jextant, or run `mvn package`")
    return jar


def run_recorded(recorder: AbstractContextManager[list[str]], output: Path) -> Recording:
    """Runs the command that `recorder` yields."""
    exit_code = None
    try:
        with recorder as argv:
            exit_code = run_in_foreground(argv)
    except NoProfileError as error:
        error.exit_code = exit_code
        raise
    return Recording(output, exit_code)


@contextmanager
def recording(
    command: Sequence[str], output: Path, *, exact: bool = False, loops: bool = False
) -> Iterator[list[str]]:
    """Yields `command` with the agent added, for the caller to run to its end.

    The profile replaces `output` when the block ends. If the block raises, `output` is untouched.
    """
    check_command(command)
    check_output(output)
    with plain_folder() as folder:
        agent = agent_path()
        if not _PLAIN_PATH.fullmatch(str(agent)):
            agent = Path(shutil.copy(agent, folder))
        fresh = Path(folder, "profile.jxp")
        # With no file, the agent saves as it starts. That save, with no class in it, would be all
        # that a killed JVM left, and would look like a wrong class path.
        fresh.touch()
        options = f"mode={'exact' if exact else 'sampled'}{',loops=true' if loops else ''}"
        yield [command[0], f"-javaagent:{agent}=destfile={fresh},{options}", *command[1:]]
        if fresh.stat().st_size == 0:
            raise NoProfileError(
                f"{output}: not written: the JVM did not start, or was halted or killed before "
                "the agent saved a profile"
            )
        if not any(run.profile.classes for run in read_runs(fresh)):
            raise NoProfileError(
                f"{output}: not written: the JVM loaded no class from outside the JDK; check the "
                "class path and the main class"
            )
        put_in_place(fresh.read_bytes(), output)


def check_command(command: Sequence[str]) -> None:
    if not command:
        raise InputError("no command to record; give one after `--`, as in `-- java -jar app.jar`")
    if Path(command[0]).name.lower() not in LAUNCHERS:
        raise InputError(
            f"{command[0]}: not a java command; to profile through a script, add -javaagent with "
            "the jar that `jextant agent-path` prints to its JVM options"
        )
    if shutil.which(command[0]) is None:
        raise InputError(f"{command[0]}: not found; install a JDK, or give the path of its java")


@contextmanager
def plain_folder() -> Iterator[Path]:
    """A temporary folder whose path can stand in a JVM's option."""
    with tempfile.TemporaryDirectory(prefix="jextant-", dir=_plain_temporary_folder()) as folder:
        yield Path(folder)


def _plain_temporary_folder() -> str:
    usual = tempfile.gettempdir()
    for folder in (usual, "/tmp", "/var/tmp"):
        if _PLAIN_PATH.fullmatch(folder) and os.access(folder, os.W_OK):
            return folder
    return usual
