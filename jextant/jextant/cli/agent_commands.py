"""The commands that start the agent or control it: `agent-path`, `record`, `attach`, `live`."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

import jextant
from jextant.cli import options
from jextant.cli.terminal import show, showing_progress, warn
from jextant.cli.wording import local_time
from jextant.profiles import DEFAULT_DURATION
from jextant_profiler.recording import NoProfileError

OptionalDb = Annotated[Path | None, Option(metavar="FILE", help="Also store the profile here.")]
_Output = Annotated[Path, Option("--output", "-o", metavar="FILE", help="The profile to write.")]
_Exact = Annotated[bool, Option("--exact", help="Lose no count, even under threads.")]
_Pid = Annotated[int, Argument(metavar="PID", help="The process id of the JVM.")]


def agent_path() -> None:
    """Print the path of the agent jar, for -javaagent."""
    print(jextant.agent_path())


def record(
    command: options.Command,
    output: _Output,
    exact: _Exact = False,
    loops: Annotated[
        bool, Option("--loops", help="Count every loop, for `jextant loops` to rank them.")
    ] = False,
    jit: Annotated[
        bool, Option("--jit", help="Record time and the JIT's inlining instead, with no agent.")
    ] = False,
    db: OptionalDb = None,
) -> None:
    """Run a program with the agent, and exit with the program's code."""
    try:
        result = jextant.record(command, output, exact=exact, loops=loops, jit=jit, db=db)
        raise Exit(result.exit_code)
    except NoProfileError as error:
        if not error.exit_code:
            raise
        warn([str(error)])
        raise Exit(error.exit_code) from error


def attach(
    pid: _Pid,
    output: _Output,
    duration: Annotated[
        str, Option(metavar="TIME", help="How long to record, in ms, s, m or h.")
    ] = DEFAULT_DURATION,
    exact: _Exact = False,
    includes: Annotated[
        str, Option(metavar="PATTERNS", help="The classes to probe, such as 'com.shop.*:org.h2.*'.")
    ] = "",
    excludes: Annotated[str, Option(metavar="PATTERNS", help="The classes to leave out.")] = "",
    db: OptionalDb = None,
    as_json: options.Json = False,
) -> None:
    """Profile a JVM that is already running, then remove the probes."""
    with showing_progress() as progress:
        result = jextant.attach(
            pid,
            output,
            duration,
            exact=exact,
            includes=includes,
            excludes=excludes,
            db=db,
            progress=progress,
        )
    warn(result.notices)
    summary = f"{result.profile}: {result.seconds:g}s of process {pid}, mode {result.mode}"
    show(result, as_json, lambda: [summary])


def live(
    pid: _Pid,
    action: Annotated[jextant.Action, Argument(metavar="|".join(jextant.Action))],
    as_json: options.Json = False,
) -> None:
    """Control a running agent: show its state, save, clear, pause or resume its profile."""
    result = jextant.live(pid, action)
    show(result, as_json, lambda: _summary(result))


def _summary(status: jextant.LiveStatus) -> Iterator[str]:
    for session in status.sessions:
        origin = "jextant attach" if session.attached else "-javaagent"
        yield f"{session.sessionid} ({origin}): {session.state}, mode {session.mode}"
        yield f"  profile  {session.destfile}"
        yield f"  classes  {session.classes:,}"
        yield f"  started  {local_time(session.started)}"
        yield f"  saved    {local_time(session.saved) if session.saved else 'not yet'}"
