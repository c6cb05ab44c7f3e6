"""The commands that record, merge and report profiles."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit, Option
from typer.core import TyperCommand

import jextant
from jextant.cli import options, profile_summaries
from jextant.cli.terminal import show, showing_progress, warn
from jextant.database import DEFAULT_DB
from jextant.profiles import DEFAULT_DURATION
from jextant_profiler.recording import NoProfileError

_OptionalDb = Annotated[Path | None, Option(metavar="FILE", help="Also store the profile here.")]
_Output = Annotated[Path, Option("--output", "-o", metavar="FILE", help="The profile to write.")]
_Exact = Annotated[bool, Option("--exact", help="Lose no count, even under threads.")]
_Pid = Annotated[int, Argument(metavar="PID", help="The process id of the JVM.")]
_PROFILES = Argument(metavar="PROFILE...", readable=False, help="Files, folders or globs.")
_AGAINST = "--against"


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
    db: _OptionalDb = None,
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
    db: _OptionalDb = None,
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
    show(result, as_json, lambda: profile_summaries.of_status(result))


def merge(
    output: Annotated[
        Path, Option("--output", "-o", metavar="FILE", readable=False, help="The profile to write.")
    ],
    profiles: Annotated[list[Path] | None, _PROFILES] = None,
    weights: Annotated[
        list[str] | None,
        Option("--weight", metavar="N:PROFILE", help="Multiply its counts by N. May repeat."),
    ] = None,
    db: _OptionalDb = None,
    as_json: options.Json = False,
) -> None:
    """Sum profiles into one file."""
    pairs = [_weight(text) for text in weights or ()]
    with showing_progress() as progress:
        result = jextant.merge(profiles or (), output, weights=pairs, db=db, progress=progress)
    warn(result.notices)
    show(result, as_json, lambda: profile_summaries.of_merge(result))


def _weight(text: str) -> tuple[str, float]:
    number, _, path = text.partition(":")
    try:
        if path:
            return path, float(number)
    except ValueError:
        pass
    raise jextant.InputError(f"--weight {text}: expected a number, a colon and a profile: 3:a.jxp")


def report(
    profiles: Annotated[list[Path], _PROFILES],
    against: Annotated[
        list[Path] | None,
        Option(
            _AGAINST,
            metavar="SECOND...",
            readable=False,
            help="Profiles of a second run: how much of it stays inside the closed world?",
        ),
    ] = None,
    top: options.Top = options.TOP,
    db: options.Db = DEFAULT_DB,
    as_json: options.Json = False,
) -> None:
    """Show the closed world, the hot methods and calls, and the classes that each call reached."""
    result = jextant.report(profiles, against=against or (), db=db)
    show(result, as_json, lambda: profile_summaries.of_report(result, top))


class ReportCommand(TyperCommand):
    """Gives `--against` all the words up to the next option.

    An option takes one word, so the rest of `--against second/*.jxp` would join the first run.
    """

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        words: list[str] = []
        for word in args:
            has_value = words[-2:-1] == [_AGAINST] or "".join(words[-1:]).startswith(f"{_AGAINST}=")
            if has_value and not word.startswith("-"):
                words.append(_AGAINST)
            words.append(word)
        return super().parse_args(ctx, words)
