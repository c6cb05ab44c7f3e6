"""The commands for a JVM that is running."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import jextant
from jextant.cli import options
from jextant.cli.terminal import show, showing_progress, warn
from jextant.cli.wording import local_time
from jextant.running import DEFAULT_DURATION

_Pid = Annotated[int, Argument(metavar="PID", help="The process id of the JVM.")]


def attach(
    pid: _Pid,
    output: Annotated[Path, Option("--output", "-o", metavar="FILE", help="The profile to write.")],
    duration: Annotated[
        str, Option(metavar="TIME", help="How long to record, in ms, s, m or h.")
    ] = DEFAULT_DURATION,
    exact: Annotated[bool, Option("--exact", help="Lose no count, even under threads.")] = False,
    includes: Annotated[
        str, Option(metavar="PATTERNS", help="The classes to probe, such as 'com.shop.*:org.h2.*'.")
    ] = "",
    excludes: Annotated[str, Option(metavar="PATTERNS", help="The classes to leave out.")] = "",
    db: Annotated[Path | None, Option(metavar="FILE", help="Also store the profile here.")] = None,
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
